using Ictal.Recordings;

namespace Ictal.Annotations;

/// <summary>Labels from a recording's own annotations: each with a duration, or as a pair of start and end marks.</summary>
internal static class EmbeddedLabels
{
    /// <summary>Whether anybody noted seizures, or their absence. Other annotations say nothing about it.</summary>
    public static bool ArePresent(Recording recording) => recording.Annotations.Any(a => LabelText.Classify(a.Text) != LabelKind.Other);

    public static Labels Read(Recording recording)
    {
        var byKind = recording.Annotations.ToLookup(a => LabelText.Classify(a.Text));
        var labels = new Labels(Spans(byKind[LabelKind.Seizure], recording.Path), null, Spans(byKind[LabelKind.Unsure], recording.Path))
        {
            Start = recording.Start,
            Warnings = [.. LabelText.DescribeIgnored([.. byKind[LabelKind.Other].Select(a => a.Text)])],
        };
        return recording.Channels.Count == 0 ? labels : labels.For(recording, recording.Path);
    }

    private static List<Interval> Spans(IEnumerable<Annotation> annotations, string path)
    {
        InputException Unpaired(Annotation mark, string lacking) =>
            new(
                path,
                Invariant(
                    $"the annotation '{mark.Text}' at {mark.Onset} s has {lacking}. Correct it, or put the labels in an _events.tsv beside the file."
                )
            );

        List<Interval> spans = [];
        Annotation? open = null;
        foreach (var mark in annotations)
        {
            if (LabelText.MarksEnd(mark.Text))
            {
                spans.Add(new((open ?? throw Unpaired(mark, "no start mark before it")).Onset, mark.Onset));
                open = null;
            }
            else if (mark.Duration is > 0 and var duration)
            {
                spans.Add(Interval.FromOnset(mark.Onset, duration));
            }
            else
            {
                open = open is null ? mark : throw Unpaired(open, "neither a duration nor an end mark");
            }
        }
        return open is null ? spans : throw Unpaired(open, "neither a duration nor an end mark");
    }
}
