using Ictal.Channels;

namespace Ictal.Learning.Training;

/// <summary>How to train, apart from the recipe.</summary>
public sealed record TrainingOptions
{
    /// <summary>The same data, recipe and seed give the same model.</summary>
    public int Seed { get; init; }

    /// <summary>Which channels to learn from.</summary>
    public ChannelOptions Channels { get; init; } = new();

    /// <summary>The most threads to use; null for every core.</summary>
    public int? Threads { get; init; }
}
