namespace Ictal.Models;

/// <summary>
/// Tracks the 60th percentile of a level by small steps, so that no outlier moves it more than any other second does. It sits a
/// little above the median because sleep, the louder state, takes about half of a rodent's day. When the level has plainly
/// changed for good, as when a lead is plugged in or a gain is turned, it starts again from there.
/// </summary>
internal sealed class RunningBaseline(double driftMinutes)
{
    private const double Up = 1,
        Down = 2.0 / 3;

    /// <summary>Below this share of the baseline is post-ictal suppression, a loose lead, or a baseline that started too high.</summary>
    private const double QuietShare = 0.4;

    /// <summary>A raised run that spikes in more than this share of its seconds is a seizure, however long it lasts.</summary>
    private const double SeizureSpikyShare = 0.3;

    /// <summary>A new level must last as long as the old one did, within these limits in seconds.</summary>
    private static readonly (int Least, int Most) RaisedPatience = (60, 120),
        QuietPatience = (15, 600);

    private readonly double _settledStep = Math.Log(2) / (60 * driftMinutes);
    private double _level;
    private long _agreeingSeconds;
    private Run _raised,
        _quiet;

    public bool HasStarted => _level > 0;

    public float Level => (float)_level;

    public void Start(double level) => (_level, _agreeingSeconds, _raised, _quiet) = (level, 0, default, default);

    public void Follow(float height, bool isRaised, bool isSpiky, bool isFlagged)
    {
        bool isQuiet = height < QuietShare * _level;
        _raised.Add(isRaised, height, isSpiky);
        _quiet.Add(isQuiet, height, isSpiky);
        if (Outlasts(_raised, RaisedPatience) && _raised.SpikyShare < SeizureSpikyShare)
        {
            Start(_raised.Level);
        }
        else if (Outlasts(_quiet, QuietPatience))
        {
            Start(_quiet.Level);
        }
        else if (!isFlagged && !isQuiet)
        {
            // Large steps at first, shrinking as evidence builds up.
            double step = isRaised ? _settledStep : Math.Max(_settledStep, 0.6 / (10 + _agreeingSeconds++));
            _level *= 1 + (height > _level ? Up : -Down) * step;
        }
    }

    private bool Outlasts(Run run, (int Least, int Most) patience) =>
        run.Lead >= Math.Clamp(_agreeingSeconds, patience.Least, patience.Most);

    /// <summary>Seconds that contradict the baseline in one direction. It lasts while they outnumber those that do not.</summary>
    private struct Run
    {
        private long _seconds,
            _spikySeconds;
        private double _logSum;

        public int Lead { get; private set; }

        public readonly double Level => Math.Exp(_logSum / _seconds);

        public readonly double SpikyShare => (double)_spikySeconds / _seconds;

        public void Add(bool belongs, float height, bool isSpiky)
        {
            Lead = belongs ? Math.Min(Lead + 1, QuietPatience.Most) : Lead - 1;
            if (Lead <= 0)
                this = default;
            else if (belongs)
                (_seconds, _spikySeconds, _logSum) = (_seconds + 1, _spikySeconds + (isSpiky ? 1 : 0), _logSum + Math.Log(height));
        }
    }
}
