namespace Ictal.Models;

internal static class SpikeTrainRecipe
{
    public const string Name = "spike-train";

    public static Recipe Create() =>
        new(
            Name,
            "Rhythmic spiking above the recording's own running baseline. No training; any species, unit and rate.",
            (recipe, _) => new SpikeTrainModel(recipe),
            [
                CommonSettings.Montage,
                Setting.Number("ratio", 2.7, 1.2, 50, "Spikes this many times the baseline score 0.5"),
                Setting.Number("drift-minutes", 20, 1, 1440, "The least time in which the settled baseline can double"),
                .. CommonSettings.Events(minDuration: 6, mergeGap: 2),
            ]
        );
}
