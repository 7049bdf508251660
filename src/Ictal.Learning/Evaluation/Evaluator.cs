using Ictal.Detection;
using Ictal.Learning.Data;
using Ictal.Learning.Training;
using Ictal.Models;
using Ictal.Recordings;
using Ictal.Scoring;

namespace Ictal.Learning.Evaluation;

/// <summary>Cross-validates recipes and tests finished models.</summary>
internal sealed class Evaluator(TrainingOptions options, Workers workers, Messages messages)
{
    public Split? Split { get; init; }

    public int? FoldCount { get; init; }

    public ScoringMethod Method { get; init; } = ScoringMethod.Ovlp;

    public IEnumerable<string> CheckChannels(Recording recording, Recipe recipe) =>
        Learner(recipe)?.Plan(recording).Warnings() ?? CheckChannels(recording, Detector.Untrained(recipe));

    public IEnumerable<string> CheckChannels(Recording recording, Detector detector) =>
        Cautions.AboutChannels(detector, new Scanner(recording, detector.Model, options.Channels).Plan);

    /// <summary>Each fold trains, and picks its threshold, without its test data. A recipe with nothing to learn is simply tested.</summary>
    public EvaluationResult CrossValidate(Recipe recipe, IReadOnlyList<Excerpt> data)
    {
        if (Learner(recipe) is null)
            return Test(Detector.Untrained(recipe), data);
        var split = Split ?? Folds.DefaultFor(data);
        var folds = CheckedFolds(data, split);
        var run = new TrainingRun(recipe, options, workers);
        List<TestedExcerpt> tested = [];
        List<double> thresholds = [];
        foreach (var (index, fold) in folds.Index())
        {
            var detector = run.Train(fold.Training, split, share => messages.Progress(recipe.Name, (index + share) / folds.Count));
            thresholds.Add(detector.Threshold);
            tested.AddRange(Judge(detector, fold.Test, () => { }));
        }
        return new(recipe.Name, tested, options.Seed)
        {
            Split = split,
            Thresholds = thresholds,
            Settings = recipe.Settings,
        };
    }

    public EvaluationResult Test(Detector detector, IReadOnlyList<Excerpt> data)
    {
        HashSet<string> trainedOn = detector.Manifest?.Training is { } training ? [.. training.Subjects, .. training.Fingerprints] : [];
        string[] seen =
        [
            .. data.Where(e => trainedOn.Overlaps([e.Recording.File.Origin, e.Recording.Fingerprint])).Select(e => e.Subject).Distinct(),
        ];
        if (seen.Length > 0)
        {
            messages.Warn(
                Invariant(
                    $"{detector.Name} was trained on {seen.Length} of these subjects, so its results flatter it. --recipe cross-validates instead."
                )
            );
        }

        int done = 0;
        var tested = Judge(detector, data, () => messages.Progress(detector.Name, (double)Interlocked.Increment(ref done) / data.Count));
        return new(detector.Name, tested, options.Seed)
        {
            Split = null,
            Thresholds = [detector.Threshold],
            SeenSubjects = seen,
            Settings = detector.Recipe.Settings,
        };
    }

    private ILearner? Learner(Recipe recipe) => ILearner.For(recipe, options.Channels, options.Seed, workers);

    private List<Fold> CheckedFolds(IReadOnlyList<Excerpt> data, Split split)
    {
        if (FoldCount is < 2 or > 10_000)
            throw new SettingException(Invariant($"folds is {FoldCount}; it takes 2 to 10000."));
        var folds = Folds.Make(data, split, FoldCount);
        string name = split.ToString().ToLowerInvariant();
        if (!Folds.HasBothClasses(data))
            throw new InputException("Cross-validation needs both seizures and background, and the labels hold only one of them.");
        if (folds.Count < 2)
            throw new InputException($"--split {name} needs at least two {name}s, and the data hold one. Try --split time.");
        if (folds.FindIndex(f => !f.CanTrain) is >= 0 and var bad)
        {
            throw new InputException(
                Invariant($"With --split {name}, fold {bad + 1} tests on all the seizures or all the background, ")
                    + "and has none to train on. Try --split recording, seizure or time."
            );
        }
        return folds;
    }

    private TestedExcerpt[] Judge(Detector detector, IReadOnlyList<Excerpt> data, Action done) => workers.Map(data, excerpt =>
        {
            var scored = ScoredExcerpt.Of(excerpt, detector.Model, options.Channels, workers);
            done();
            return new TestedExcerpt(scored, detector.RuleFor(new()), Method);
        });
}
