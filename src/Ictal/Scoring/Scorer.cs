using Ictal.Annotations;

namespace Ictal.Scoring;

/// <summary>Compares detections with reference labels, as the field's own scorers do.</summary>
public static class Scorer
{
    private const double EpochSeconds = 0.25;

    /// <summary>
    /// Scores one recording. Unsure time is left out: methods that count time skip it, and methods that count events
    /// drop a detection that lies at least half inside it and overlaps no seizure.
    /// </summary>
    public static Score Compare(Labels reference, IEnumerable<Interval> detections, ScoringMethod method = ScoringMethod.Szcore)
    {
        ArgumentNullException.ThrowIfNull(reference);
        var recording = new Interval(0, reference.Duration ?? double.MaxValue);
        List<Interval> seizures = [.. reference.Seizures.Within(recording)],
            all = [.. Intervals.Union(detections).Within(recording)];
        List<Interval> events = all.FindAll(d =>
            seizures.Overlapping(d).Any() || reference.Unsure.Within(d).TotalDuration() < d.Duration / 2
        );
        var (hits, misses, falseAlarms) = method switch
        {
            ScoringMethod.Szcore => SzcoreEvents.Count(OnGrid(seizures, Math.Floor), OnGrid(events, Math.Floor)),
            ScoringMethod.SzcoreSample => CountTime(seizures, all.Subtract(reference.Unsure), Math.Floor),
            ScoringMethod.Ovlp => CountOverlaps(seizures, events),
            ScoringMethod.Taes => TimeAlignedEvents.Count(seizures, events),
            ScoringMethod.Epoch => CountTime(seizures, all.Subtract(reference.Unsure), EpochsUpTo),
            _ => throw new ArgumentOutOfRangeException(nameof(method)),
        };
        return new(hits, misses, falseAlarms, reference.Duration - reference.Unsure.Within(recording).TotalDuration());
    }

    /// <summary>For each seizure that a detection overlaps, the seconds from its onset to the first one's; negative if early.</summary>
    internal static IEnumerable<double> OnsetLatencies(Labels reference, IReadOnlyList<Interval> detections) =>
        reference.Seizures.SelectMany(s => detections.Overlapping(s).Take(1).Select(d => d.Start - s.Start));

    /// <summary>The epochs whose midpoint is at or before this time: NEDC gives a midpoint on a border to the earlier label.</summary>
    private static double EpochsUpTo(double time) => Math.Floor(time / EpochSeconds + 0.5);

    private static List<Interval> OnGrid(IEnumerable<Interval> intervals, Func<double, double> toGrid) =>
        Intervals.Union(intervals.Select(i => new Interval(toGrid(i.Start), toGrid(i.End))));

    private static (double, double, double) CountTime(List<Interval> seizures, List<Interval> detections, Func<double, double> toGrid)
    {
        List<Interval> truth = OnGrid(seizures, toGrid),
            flagged = OnGrid(detections, toGrid);
        double missed = truth.Subtract(flagged).TotalDuration();
        return (truth.TotalDuration() - missed, missed, flagged.Subtract(truth).TotalDuration());
    }

    private static (double, double, double) CountOverlaps(List<Interval> seizures, List<Interval> detections)
    {
        int hits = seizures.Count(s => detections.Overlapping(s).Any());
        return (hits, seizures.Count - hits, detections.Count(d => !seizures.Overlapping(d).Any()));
    }
}
