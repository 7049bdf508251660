namespace Ictal.Recordings;

/// <summary>A note stored in a recording.</summary>
/// <param name="Onset">Seconds from the first sample, gaps included.</param>
/// <param name="Duration">Seconds, or null where the file gives none.</param>
/// <param name="Text">The note.</param>
public sealed record Annotation(double Onset, double? Duration, string Text);
