namespace Ictal.Recordings;

/// <summary>A stretch recorded without a gap.</summary>
/// <param name="Time">Where it lies on the real time axis.</param>
/// <param name="StoredStart">The seconds of signal stored before it; times a channel's rate, its first sample.</param>
internal readonly record struct Segment(Interval Time, double StoredStart);
