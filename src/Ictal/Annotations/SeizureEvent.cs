namespace Ictal.Annotations;

/// <summary>A seizure that a detector found.</summary>
/// <param name="Time">When it ran.</param>
/// <param name="Confidence">The mean score of its flagged seconds, 0 to 1. It ranks events and is not a probability.</param>
/// <param name="Channels">The channels involved.</param>
public sealed record SeizureEvent(Interval Time, double Confidence, IReadOnlyList<string> Channels);
