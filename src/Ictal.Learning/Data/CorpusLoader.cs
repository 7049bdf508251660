using Ictal.Annotations;
using Ictal.Channels;
using Ictal.Recordings;
using Ictal.Signals;
using Ictal.Studies;

namespace Ictal.Learning.Data;

/// <summary>Reads the labels of the recordings that training or evaluation will use.</summary>
internal sealed class CorpusLoader(Workers workers, Messages messages)
{
    public SubjectRule Subjects { get; init; } = new();

    public bool AssumeSeizureFree { get; init; }

    /// <summary>Leaves out, with a message, each file that is unlabelled or that a plan cannot be made for.</summary>
    public List<Excerpt> Load(IEnumerable<string> paths, Func<Recording, IEnumerable<ChannelPlan>> plan)
    {
        var files = Subjects.Assign(Study.Recordings(paths), messages.Warn);
        var loaded = workers.Map(files, file =>
        {
            (LabelledRecording? Recording, string[] Warnings) result = (null, []);
            messages.Attempt(file.Path, () => result = Load(file, plan));
            return result;
        });
        messages.WarnGrouped(files.Zip(loaded).SelectMany(f => f.Second.Warnings.Select(w => (f.First.Path, w))));
        List<Excerpt> excerpts = [.. loaded.Select(l => l.Recording).OfType<LabelledRecording>().Select(r => new Excerpt(r, 0, r.Seconds))];
        return excerpts.Count > 0 ? excerpts : throw new InputException("None of the recordings has usable labels and signal.");
    }

    private (LabelledRecording?, string[]) Load(StudyFile file, Func<Recording, IEnumerable<ChannelPlan>> plan)
    {
        using var recording = Recording.Open(file.Path);
        var labels = StudyLabels.Find(file, recording) ?? (AssumeSeizureFree
            ? new Labels([]).For(recording, file.Path)
            : throw new InputException(file.Path, $"{StudyLabels.DescribeMissing(file)} If it has no seizures, say so with --assume-seizure-free."));
        var leftOut = plan(recording).Where(p => p.LeftOut.Length > 0).Select(p => $"Left out: {p.LeftOut}.").Distinct();
        if (Stretch.In(recording, SignalSource.ShortestStretch).Count == 0)
            throw new InputException(file.Path, Invariant($"is too short to use: it needs {SignalSource.ShortestStretch} s without a gap."));
        return (new(file, labels), [.. recording.Warnings, .. labels.Warnings, .. leftOut]);
    }
}
