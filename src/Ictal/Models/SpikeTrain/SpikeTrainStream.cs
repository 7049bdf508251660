namespace Ictal.Models;

/// <summary>Scores each second by its spikes' height over the running baseline, if the raised run it belongs to is spiky somewhere.</summary>
internal sealed class SpikeTrainStream(int signals, float ratio, double driftMinutes, ScoreSink sink) : IScoreStream
{
    /// <summary>A seizure often starts as a smooth rhythm and spikes later. With the filters' reach this stays under 30 s.</summary>
    private const int LookAhead = 22;

    /// <summary>How long spiking vouches for the raised seconds after it.</summary>
    private const int LookBack = 30;

    /// <summary>A run is raised above this share of the ratio, and may dip below for <see cref="LongestDip"/> seconds.</summary>
    private const float RaisedShare = 0.75f;

    private const int LongestDip = 2,
        Capacity = 64;

    private readonly RunningBaseline[] _baselines = [.. Enumerable.Range(0, signals).Select(_ => new RunningBaseline(driftMinutes))];
    private readonly (float Height, float Shape)[] _ring = new (float, float)[signals * Capacity];
    private readonly float[] _scores = new float[signals];
    private long _stretchStart,
        _scored,
        _pushed;

    public void Push(ReadOnlySpan<float> values)
    {
        for (int s = 0; s < signals; s++)
            At(s, _pushed) = (values[2 * s], values[2 * s + 1]);
        if (++_pushed - _scored > LookAhead)
            ScoreNext();
    }

    public void Flush()
    {
        while (_scored < _pushed)
            ScoreNext();
        _stretchStart = _pushed;
    }

    private ref (float Height, float Shape) At(int signal, long second) => ref _ring[signal * Capacity + second % Capacity];

    private void ScoreNext()
    {
        float highest = float.NaN;
        for (int s = 0; s < signals; s++)
            highest = float.MaxNumber(highest, _scores[s] = Score(s));
        _scored++;
        sink(highest, _scores);
    }

    private float Score(int signal)
    {
        float height = At(signal, _scored).Height;
        if (!(height > 0))
            return height;
        var baseline = _baselines[signal];
        if (!baseline.HasStarted)
            baseline.Start(QuietLevelAhead(signal));

        float raised = RaisedShare * ratio * baseline.Level,
            score = Saturate(height / (ratio * baseline.Level));
        if (height > raised)
        {
            long earliest = Math.Max(_stretchStart, _scored - LookBack);
            float shape = Math.Max(SpikiestInRun(signal, raised, +1, _pushed), SpikiestInRun(signal, raised, -1, earliest - 1));
            // The floor keeps a raised second ranked above a quiet one.
            score = Math.Min(score, Math.Max(Saturate(shape), Saturate(RaisedShare)));
        }
        baseline.Follow(height, isRaised: height > raised, isSpiky: At(signal, _scored).Shape >= 1, isFlagged: score >= 0.5f);
        return score;
    }

    private float SpikiestInRun(int signal, float raised, int direction, long stop)
    {
        float spikiest = 0;
        for (long second = _scored, dip = 0; second != stop && dip <= LongestDip; second += direction)
        {
            var (height, shape) = At(signal, second);
            (spikiest, dip) = height > raised ? (Math.Max(spikiest, shape), 0) : (spikiest, dip + 1);
        }
        return spikiest;
    }

    /// <summary>The lower quartile, since a file may open shortly before a seizure.</summary>
    private float QuietLevelAhead(int signal)
    {
        float[] heights =
        [
            .. Enumerable.Range(0, (int)(_pushed - _scored)).Select(i => At(signal, _scored + i).Height).Where(h => h > 0).Order(),
        ];
        return heights[heights.Length / 4];
    }

    /// <summary>Maps 0 to 0, 1 to 0.5 and 2 to 0.94.</summary>
    private static float Saturate(float x) => 1 - 1 / (1 + x * x * x * x);
}
