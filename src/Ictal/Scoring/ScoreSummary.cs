using Ictal.Annotations;

namespace Ictal.Scoring;

/// <summary>One recording's score, with whose it is.</summary>
internal sealed record ScoredRecording(string Subject, Score Score, IReadOnlyList<double> Latencies)
{
    public static ScoredRecording Of(string subject, Labels reference, IReadOnlyList<Interval> detections, ScoringMethod method) =>
        new(subject, Scorer.Compare(reference, detections, method), [.. Scorer.OnsetLatencies(reference, detections)]);
}

/// <summary>Scores pooled over recordings, as commands print them.</summary>
internal class ScoreSummary(IEnumerable<ScoredRecording> recordings)
{
    private readonly Score _score = Score.Sum(recordings.Select(r => r.Score));

    public double Hits => Math.Round(_score.Hits, 9);

    public double Misses => Math.Round(_score.Misses, 9);

    public double FalseAlarms => Math.Round(_score.FalseAlarms, 9);

    public double? Sensitivity => _score.Sensitivity;

    public double? Precision => _score.Precision;

    public double? F1 => _score.F1;

    public double? FalseAlarmsPerDay => _score.FalseAlarmsPerDay;

    public double? Hours => _score.Seconds / 3600;

    public int Recordings { get; } = recordings.Count();

    public Latency? OnsetLatency { get; } = Latency.Of([.. recordings.SelectMany(r => r.Latencies).Order()]);
}

/// <summary>Seconds from a seizure's onset to that of the first detection that overlaps it.</summary>
internal sealed record Latency(int Seizures, double Median, double Mean)
{
    public static Latency? Of(double[] sorted) =>
        sorted.Length == 0 ? null : new(sorted.Length, (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2, sorted.Average());
}
