namespace Ictal.Scoring;

/// <summary>NEDC's time-aligned event scoring (TAES), with its quirks kept so that results can be compared.</summary>
internal static class TimeAlignedEvents
{
    public static (double Hits, double Misses, double FalseAlarms) Count(List<Interval> seizures, List<Interval> detections)
    {
        var usedSeizures = new bool[seizures.Count];
        var usedDetections = new bool[detections.Count];
        double hits = 0,
            falseAlarms = 0;
        int firstCandidate = 0;
        foreach (var (s, seizure) in seizures.Index())
        {
            if (usedSeizures[s] || !detections.Overlapping(seizure).Any())
                continue;
            while (Math.Floor(detections[firstCandidate].End) < Math.Floor(seizure.Start))
                firstCandidate++;
            for (int d = firstCandidate; d < detections.Count && Touch(seizure, detections[d]); d++)
            {
                if (usedDetections[d])
                    continue;
                Pair(seizure, d);
                if (detections[d].End >= seizure.End)
                {
                    // One long detection earns credit for its first seizure only.
                    for (int later = s + 1; later < seizures.Count && Touch(seizures[later], detections[d]); later++)
                        usedSeizures[later] = true;
                    continue;
                }
                // The rest join this seizure, and use up no later one however far they run.
                while (d + 1 < detections.Count && Touch(seizure, detections[d + 1]))
                    Pair(seizure, ++d);
            }
        }
        return (hits, seizures.Count - hits, falseAlarms + usedDetections.Count(used => !used));

        void Pair(Interval seizure, int d)
        {
            var detection = detections[d];
            double outside = Math.Max(0, seizure.Start - detection.Start) + Math.Max(0, detection.End - seizure.End);
            hits += (Math.Min(seizure.End, detection.End) - Math.Max(seizure.Start, detection.Start)) / seizure.Duration;
            falseAlarms += Math.Min(1, outside / seizure.Duration);
            usedDetections[d] = true;
        }
    }

    private static bool Touch(Interval a, Interval b) =>
        Math.Floor(a.Start) <= Math.Floor(b.End) && Math.Floor(b.Start) <= Math.Floor(a.End);
}
