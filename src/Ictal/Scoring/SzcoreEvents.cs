namespace Ictal.Scoring;

/// <summary>SzCORE's event scoring, on events in whole seconds. Its merging and cutting never reach a user's own counts.</summary>
internal static class SzcoreEvents
{
    private const double MergeGap = 90,
        LongestEvent = 300,
        MarginBefore = 30,
        MarginAfter = 60;

    public static (double Hits, double Misses, double FalseAlarms) Count(List<Interval> reference, List<Interval> hypothesis)
    {
        List<Interval> seizures = MergeAndCut(reference),
            detections = MergeAndCut(hypothesis);
        List<Interval> hit =
        [
            .. seizures
                .Select(s => new Interval(s.Start - MarginBefore, s.End + MarginAfter))
                .Where(widened => detections.Overlapping(widened).Any()),
        ];
        var excused = Intervals.Union(hit);
        return (hit.Count, seizures.Count - hit.Count, detections.Count(d => !excused.Overlapping(d).Any()));
    }

    private static List<Interval> MergeAndCut(List<Interval> events)
    {
        List<Interval> pieces = [];
        foreach (var merged in Intervals.Merge(events, MergeGap))
        {
            for (double start = merged.Start; start < merged.End; start += LongestEvent)
                pieces.Add(new(start, Math.Min(start + LongestEvent, merged.End)));
        }
        return pieces;
    }
}
