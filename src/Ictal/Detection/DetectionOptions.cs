using Ictal.Channels;

namespace Ictal.Detection;

/// <summary>How to run a detector. Whatever is left null comes from the detector's recipe.</summary>
public sealed record DetectionOptions
{
    /// <summary>Seconds that score this or more are flagged; 0 to 1.</summary>
    public double? Threshold { get; init; }

    /// <summary>Events shorter than this many seconds are dropped, after merging.</summary>
    public double? MinDuration { get; init; }

    /// <summary>Flagged seconds this many seconds apart or less are one event.</summary>
    public double? MergeGap { get; init; }

    /// <summary>Which channels to analyse.</summary>
    public ChannelOptions Channels { get; init; } = new();

    /// <summary>Whether the result keeps a score for every second.</summary>
    public bool KeepScores { get; init; }

    /// <summary>The most threads to use; null for every core. It does not change the result.</summary>
    public int? Threads { get; init; }

    internal void Validate()
    {
        if (Threshold is not (null or (>= 0 and <= 1)))
            throw new SettingException(Invariant($"threshold is {Threshold}; it takes 0 to 1."));
        foreach (var (name, value) in new[] { ("min-duration", MinDuration), ("merge-gap", MergeGap) })
        {
            if (value is not (null or (>= 0 and <= 86400)))
                throw new SettingException(Invariant($"{name} is {value}; it takes 0 to 86400 seconds."));
        }
        Channels.Validate();
    }
}
