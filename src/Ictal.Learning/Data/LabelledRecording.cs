using Ictal.Annotations;
using Ictal.Recordings;
using Ictal.Signals;
using Ictal.Studies;

namespace Ictal.Learning.Data;

/// <summary>A recording with its labels. The file is opened again for each use, so a corpus holds no handles.</summary>
internal sealed record LabelledRecording(StudyFile File, Labels Labels)
{
    public int Seconds => Stretch.WholeSeconds(Labels.Duration!.Value);

    public string Fingerprint { get; init; } = "";

    public Recording Open() => Recording.Open(File.Path);
}
