using Ictal.Annotations;
using Ictal.Detection;
using Ictal.Recordings;

namespace Ictal.Studies;

internal static class StudyLabels
{
    /// <summary>
    /// The labels in the <c>_events.tsv</c> beside a recording, or else in its annotations; null where it has neither.
    /// A detector's own output, left beside the recording and not edited since, is not a label.
    /// </summary>
    public static Labels? Find(StudyFile file, Recording recording) =>
        file.Sidecar is { } sidecar && !DetectionRecord.VouchesFor(sidecar) ? EventsFile.Read(sidecar).For(recording, sidecar)
        : EmbeddedLabels.ArePresent(recording) ? EmbeddedLabels.Read(recording)
        : null;

    public static string DescribeMissing(StudyFile file) => file.Sidecar is { } sidecar
        ? $"has no labels: {Path.GetFileName(sidecar)} is a detector's unreviewed output."
        : $"has no labels: no {file.Stem}{EventsFile.Suffix} beside it, and no seizure annotations.";
}
