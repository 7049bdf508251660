using System.Text.Json.Serialization;

namespace Ictal.Scoring;

/// <summary>Scores pooled, per subject, and averaged over subjects as the SzCORE leaderboard does.</summary>
internal sealed class ScoreReport(ScoringMethod method, IReadOnlyList<ScoredRecording> recordings) : ScoreSummary(recordings)
{
    [JsonPropertyOrder(-1)]
    public ScoringMethod Method => method;

    [JsonPropertyOrder(1)]
    public IReadOnlyList<SubjectScore> Subjects { get; } =
    [.. recordings.GroupBy(r => r.Subject).OrderBy(g => g.Key, StringComparer.Ordinal).Select(g => new SubjectScore(g.Key, g))];

    [JsonPropertyOrder(1)]
    public Rates SubjectMean => Across(values => values.Average());

    /// <summary>The population standard deviation.</summary>
    [JsonPropertyOrder(1)]
    public Rates SubjectStd => Across(values => values.Average() is var mean ? Math.Sqrt(values.Average(v => (v - mean) * (v - mean))) : 0);

    private Rates Across(Func<List<double>, double> summarise)
    {
        double? Of(Func<SubjectScore, double?> rate) =>
            Subjects.Select(rate).OfType<double>().ToList() is { Count: > 0 } defined ? summarise(defined) : null;
        return new(Of(s => s.Sensitivity), Of(s => s.Precision), Of(s => s.F1), Of(s => s.FalseAlarmsPerDay));
    }
}

internal sealed class SubjectScore(string subject, IEnumerable<ScoredRecording> recordings) : ScoreSummary(recordings)
{
    [JsonPropertyOrder(-1)]
    public string Subject => subject;
}

internal sealed record Rates(double? Sensitivity, double? Precision, double? F1, double? FalseAlarmsPerDay);
