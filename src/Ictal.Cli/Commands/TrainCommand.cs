using System.CommandLine;
using Ictal.Learning.Training;
using Ictal.Models;

namespace Ictal.Cli.Commands;

internal sealed class TrainCommand : LearningCommand
{
    private readonly Value<string> _recipe,
        _out;

    public TrainCommand(Terminal terminal)
        : base("train", "Train a detector on labelled recordings.", terminal)
    {
        _recipe = Required("--recipe", "NAME", "What to train; `ictal recipes` lists them");
        _out = Required("--out", "FILE", "The model file to write");
    }

    protected override void Run(ParseResult call)
    {
        var workers = Workers(call);
        var run = new TrainingRun(Recipe.Named(_recipe(call)).With(RecipeSettings(call)), TrainingOptions(call), workers);
        ModelFile.CheckMayWrite(_out(call));
        var data = LoadData(call, workers, recording => run.Plan(recording).Warnings());
        var detector = run.Train(data, null, share => Terminal.Progress("Training", share));
        detector.Save(_out(call));

        if (detector.Manifest!.Units.Count > 1)
        {
            Terminal.Warn(
                $"The recordings differ in unit ('{string.Join("', '", detector.Manifest.Units)}'), so their amplitudes do not compare."
            );
        }

        var validation = detector.Manifest.Training.Validation;
        Terminal.Print(
            $"Wrote {_out(call)}. Its threshold, {Format.Number(detector.Threshold)}, gave {validation.Rule} "
                + $"in {validation.Folds} validation folds by {validation.Split}."
        );
        Terminal.Print(
            $"There: AUC {Format.Number(validation.Auc)}, sensitivity {Format.Number(validation.Sensitivity)}, "
                + $"{Format.Number(validation.FalseAlarmsPerDay, "0.0")} false alarms a day. Those data chose the threshold; `ictal evaluate` gives a fair test."
        );
    }
}
