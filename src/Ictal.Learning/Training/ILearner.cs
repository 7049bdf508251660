using Ictal.Channels;
using Ictal.Learning.Data;
using Ictal.Learning.Trees;
using Ictal.Models;
using Ictal.Recordings;

namespace Ictal.Learning.Training;

/// <summary>Fits one recipe's weights. Folds, thresholds and model files are the same for every recipe, and live elsewhere.</summary>
internal interface ILearner
{
    /// <exception cref="InputException">The recording does not have what the recipe needs.</exception>
    ChannelPlan Plan(Recording recording);

    IModel Fit(IReadOnlyList<Excerpt> data);

    /// <summary>Null for a recipe that has nothing to learn.</summary>
    static ILearner? For(Recipe recipe, ChannelOptions channels, int seed, Workers workers) =>
        recipe.CreateModel == TreeModel.Load ? new TreeLearner(recipe, channels, seed, workers) : null;
}
