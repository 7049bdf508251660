using System.CommandLine;
using Ictal.Detection;
using Ictal.Learning.Data;
using Ictal.Learning.Evaluation;
using Ictal.Models;
using Ictal.Scoring;

namespace Ictal.Cli.Commands;

internal sealed class EvaluateCommand : LearningCommand
{
    private readonly Value<string[]> _recipes,
        _models;
    private readonly Value<Split?> _split;
    private readonly Value<int?> _folds;
    private readonly Value<ScoringMethod?> _method;
    private readonly Value<string?> _out;
    private readonly Value<bool> _scores,
        _json;

    public EvaluateCommand(Terminal terminal)
        : base("evaluate", "Cross-validate recipes, test models, and compare them.", terminal)
    {
        _recipes = Repeated("--recipe", "NAME", "A recipe to cross-validate; may be repeated");
        _models = Repeated("--model", "NAME|FILE", "A finished detector to test; may be repeated");
        _split = Choice<Split>("--split", "What a fold holds out [default: subject; for one subject, recording or time]");
        _folds = Option<int?>("--folds", "N", "The number of folds [default: 5; by seizure, one for each]");
        _method = Choice<ScoringMethod>("--method", "How events are scored [default: ovlp]");
        _out = Option<string>("--out", "DIR", "Write evaluation.json and the ROC, precision-recall and false-alarm plots here");
        _scores = Flag("--scores", "Also write every second's held-out score under --out");
        _json = Flag("--json", "Print JSON");
    }

    protected override void Run(ParseResult call)
    {
        var recipes = Recipes(call);
        var detectors = Array.ConvertAll(_models(call), Detector.Load);
        if (recipes.Length + detectors.Length == 0)
            throw new SettingException("Name at least one --recipe to cross-validate or --model to test.");
        if (_out(call) is "" || File.Exists(_out(call)) || (_scores(call) && _out(call) is null))
            throw new SettingException("--out takes a folder, and --scores needs it.");

        var (workers, options) = (Workers(call), TrainingOptions(call));
        var evaluator = new Evaluator(options, workers, Terminal)
        {
            Split = _split(call),
            FoldCount = _folds(call),
            Method = _method(call) ?? ScoringMethod.Ovlp,
        };
        var data = LoadData(call, workers, r =>
            [
                .. recipes.SelectMany(recipe => evaluator.CheckChannels(r, recipe)),
                .. detectors.SelectMany(d => evaluator.CheckChannels(r, d)),
            ]
        );
        var output = new EvaluationOutput(
            EvaluationOutput.CurrentVersion,
            Product.Version,
            evaluator.Method,
            options.Seed,
            [.. recipes.Select(r => evaluator.CrossValidate(r, data)), .. detectors.Select(d => evaluator.Test(d, data))]
        );

        if (_json(call))
            Terminal.PrintJson(output);
        else
            Terminal.Print(output.Tables());
        if (_out(call) is not { } folder)
            return;
        output.Save(folder);
        if (_scores(call))
            output.SaveScores(folder);
        Terminal.Note($"Results and plots are in {folder}");
    }

    /// <summary>A setting goes to every recipe that has it, and is an error if none does.</summary>
    private Recipe[] Recipes(ParseResult call)
    {
        var recipes = Array.ConvertAll(_recipes(call), Recipe.Named);
        var settings = RecipeSettings(call);
        if (settings.Length > 0 && recipes.Length == 0)
            throw new SettingException("--set changes a --recipe; a --model is tested as it is.");
        return Array.ConvertAll(recipes, recipe =>
            recipe.With(settings.Where(s => recipe.Settings.ContainsKey(s.Key) || !recipes.Any(r => r.Settings.ContainsKey(s.Key))))
        );
    }
}
