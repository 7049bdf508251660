using Ictal.Recordings;

namespace Ictal.Annotations;

/// <summary>What is known of one recording's seizures: from a person's labels, or from a detector's output.</summary>
public sealed class Labels
{
    /// <summary>Sorts the intervals and joins those that overlap. Where a seizure and an unsure span overlap, the seizure stands.</summary>
    /// <param name="seizures">The seizures.</param>
    /// <param name="duration">The recording's length in seconds, if known.</param>
    /// <param name="unsure">Spans that count neither as seizure nor as background.</param>
    public Labels(IEnumerable<Interval> seizures, double? duration = null, IEnumerable<Interval>? unsure = null)
    {
        Seizures = Intervals.Union(seizures);
        Unsure = Intervals.Union(unsure ?? []).Subtract(Seizures);
        Duration = duration;
    }

    /// <summary>The seizures, sorted and without overlaps.</summary>
    public IReadOnlyList<Interval> Seizures { get; }

    /// <summary>Spans that training and scoring leave out.</summary>
    public IReadOnlyList<Interval> Unsure { get; }

    /// <summary>The recording's length in seconds, or null where the labels do not give it.</summary>
    public double? Duration { get; }

    /// <summary>What was ignored or adjusted in reading.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    internal DateTime? Start { get; init; }

    /// <summary>Reads a SzCORE or BIDS <c>_events.tsv</c>, or the annotations of an EDF+ or BDF+ file.</summary>
    /// <exception cref="InputException">The file is missing, broken or ambiguous.</exception>
    public static Labels Read(string path)
    {
        if (!Recording.HasKnownExtension(path))
            return EventsFile.Read(path);
        using var recording = Recording.Open(path);
        return EmbeddedLabels.Read(recording);
    }

    /// <summary>Holds the labels to their recording: no event may lie outside it, and its gaps are not background.</summary>
    internal Labels For(Recording recording, string labelPath)
    {
        double end = recording.Duration;
        foreach (var outside in Seizures.Where(s => s.Start >= end))
        {
            throw new InputException(
                labelPath,
                Invariant(
                    $"has a seizure at {outside.Start} s, but {Path.GetFileName(recording.Path)} lasts {end} s. Onsets are seconds from its start."
                )
            );
        }
        List<string> warnings = [.. Warnings];
        if (Duration is { } stated && Math.Abs(stated - end) > 1.5)
            warnings.Add(Invariant($"The labels are for a recording of {stated} s, and it lasts {end} s."));
        Interval[] unlabelled = Duration < end - 1.5 ? [new(Duration.Value, end)] : [];
        return new(Seizures.Within(new(0, end)), end, [.. Unsure.Within(new(0, end)), .. recording.Gaps, .. unlabelled])
        {
            Start = recording.Start,
            Warnings = warnings,
        };
    }

    /// <summary>Adds unsure spans, and turns seizures shorter than <paramref name="shortestSeizure"/> into such.</summary>
    internal Labels WithUnsure(IEnumerable<Interval> more, double shortestSeizure = 0) =>
        new(Seizures.Where(s => s.Duration >= shortestSeizure), Duration, [.. Unsure, .. more, .. Seizures])
        {
            Start = Start,
            Warnings = Warnings,
        };
}
