using Ictal.Channels;
using Ictal.Detection;
using Ictal.Learning.Data;
using Ictal.Learning.Evaluation;
using Ictal.Models;
using Ictal.Recordings;

namespace Ictal.Learning.Training;

/// <summary>Chooses a threshold by cross-validation within the training data, then fits the model on all of it.</summary>
internal sealed class TrainingRun(Recipe recipe, TrainingOptions options, Workers workers)
{
    private readonly ILearner _learner = ILearner.For(recipe, options.Channels, options.Seed, workers)
        ?? throw new SettingException($"{recipe.Name} needs no training: run `ictal detect --model {recipe.Name}`.");

    public ChannelPlan Plan(Recording recording) => _learner.Plan(recording);

    /// <param name="data">The training data.</param>
    /// <param name="split">How to hold out validation data; null for the strictest way that the data allow.</param>
    /// <param name="progress">Receives the share done.</param>
    public Detector Train(IReadOnlyList<Excerpt> data, Split? split, Action<double> progress)
    {
        var (usedSplit, folds) = ValidationFolds(data, split);
        List<ScoredExcerpt> validation = [];
        foreach (var (index, fold) in folds.Index())
        {
            progress((double)index / (folds.Count + 1));
            var foldModel = _learner.Fit(fold.Training);
            validation.AddRange(workers.Map(fold.Test, e => ScoredExcerpt.Of(e, foldModel, options.Channels, workers)));
        }
        progress((double)folds.Count / (folds.Count + 1));
        var model = _learner.Fit(data);

        var picker = new ThresholdPicker(recipe, validation);
        var events = picker.EventsAt(picker.Threshold);
        var plans = workers.Map([.. data.Select(e => e.Recording).Distinct()], labelled =>
        {
            using var recording = labelled.Open();
            return Plan(recording);
        });
        var summary = new TrainingSummary(
            Distinct(data.Select(e => e.Recording.File.Origin)),
            plans.Length,
            Math.Round(data.Sum(e => e.Seconds / 3600.0), 3),
            data.Sum(e => e.Seizures.Count()),
            options.Seed,
            new(
                usedSplit.ToString().ToLowerInvariant(),
                folds.Count,
                picker.Rule,
                picker.Auc,
                events.Sensitivity,
                events.FalseAlarmsPerDay
            ),
            Distinct(data.Select(e => e.Recording.Fingerprint))
        );
        var manifest = new Manifest(
            Manifest.CurrentVersion,
            Product.Version,
            recipe.Name,
            recipe.Settings,
            Distinct(plans.SelectMany(p => p.Signals).Select(s => s.Name)),
            model.Conditioner.Rate,
            Distinct(plans.Select(p => p.Unit)),
            picker.Threshold,
            summary
        );
        // Through the file's bytes, so that what is evaluated is what would be saved.
        return new Detector(recipe.Name, ModelFile.ToBytes(manifest, model));
    }

    private (Split, List<Fold>) ValidationFolds(IReadOnlyList<Excerpt> data, Split? preferred)
    {
        if (!Folds.HasBothClasses(data))
            throw new InputException("Training needs both seizures and background, and the labels hold only one of them.");
        Split[] strictestFirst = [Split.Subject, Split.Recording, Split.Time, Split.Seizure];
        foreach (var split in preferred is { } first ? strictestFirst.SkipWhile(s => s != first).Union(strictestFirst) : strictestFirst)
        {
            var folds = Folds.Make(data, split, recipe.Whole("validation-folds"));
            if (folds.Count > 1 && folds.TrueForAll(f => f.CanTrain))
                return (split, folds);
        }
        throw new InputException(
            "Training needs at least two seizures over a minute apart: one to learn from, and one to choose the threshold on."
        );
    }

    private static string[] Distinct(IEnumerable<string> names) => [.. names.Distinct().Order(StringComparer.Ordinal)];
}
