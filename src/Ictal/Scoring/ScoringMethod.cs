namespace Ictal.Scoring;

/// <summary>A rule for comparing detections with reference labels.</summary>
public enum ScoringMethod
{
    /// <summary>SzCORE's event scoring: merges events under 90 s apart, and allows 30 s before and 60 s after a seizure.</summary>
    Szcore,

    /// <summary>SzCORE's sample scoring. Counts are seconds.</summary>
    SzcoreSample,

    /// <summary>NEDC's any-overlap scoring.</summary>
    Ovlp,

    /// <summary>NEDC's time-aligned event scoring. Counts are fractions of events.</summary>
    Taes,

    /// <summary>NEDC's epoch scoring. Counts are epochs of 0.25 s.</summary>
    Epoch,
}
