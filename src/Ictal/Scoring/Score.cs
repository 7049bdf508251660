namespace Ictal.Scoring;

/// <summary>Counts from comparing detections with labels, and the rates that follow. A rate is null where it is undefined.</summary>
/// <param name="Hits">Reference events found, in the method's unit.</param>
/// <param name="Misses">Reference events not found.</param>
/// <param name="FalseAlarms">Detections with no reference event.</param>
/// <param name="Seconds">The time that was scored, or null where a recording's length is unknown.</param>
public sealed record Score(double Hits, double Misses, double FalseAlarms, double? Seconds)
{
    /// <summary>Hits over reference events.</summary>
    public double? Sensitivity => Ratio(Hits, Hits + Misses);

    /// <summary>Hits over hits and false alarms.</summary>
    public double? Precision => Ratio(Hits, Hits + FalseAlarms);

    /// <summary>The harmonic mean of sensitivity and precision.</summary>
    public double? F1 => Ratio(2 * Hits, 2 * Hits + FalseAlarms + Misses);

    /// <summary>False alarms in 24 hours of scored time.</summary>
    public double? FalseAlarmsPerDay => Seconds is { } seconds ? Ratio(FalseAlarms * 86400, seconds) : null;

    /// <summary>Pools the counts of several recordings.</summary>
    public static Score Sum(IEnumerable<Score> scores) =>
        scores.Aggregate(new Score(0, 0, 0, 0), (a, b) =>
            new(a.Hits + b.Hits, a.Misses + b.Misses, a.FalseAlarms + b.FalseAlarms, a.Seconds + b.Seconds)
        );

    internal static double? Ratio(double part, double whole) => whole > 0 ? part / whole : null;
}
