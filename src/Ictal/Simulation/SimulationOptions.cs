namespace Ictal.Simulation;

internal enum Species
{
    Rodent,
    Scalp,
}

/// <summary>A cohort to simulate. The same options give the same files.</summary>
internal sealed record SimulationOptions
{
    public Species Kind { get; init; }

    public int Subjects { get; init; } = 2;

    /// <summary>Hours a subject.</summary>
    public double Hours { get; init; } = 24;

    public double FileHours { get; init; } = 24;

    public int Rate { get; init; } = 256;

    /// <summary>EEG channels; null for 1 in a rodent and the 19 of the 10-20 system on a scalp.</summary>
    public int? Channels { get; init; }

    public double SeizuresPerDay { get; init; } = 8;

    public int Seed { get; init; }

    public void Validate()
    {
        (string Name, double Value, double Least, double Most)[] ranges =
        [
            ("subjects", Subjects, 1, 999),
            ("hours", Hours, 0.02, 8784),
            ("file-hours", FileHours, 0.02, 8784),
            ("rate", Rate, 100, 10_000),
            ("channels", Channels ?? 1, 1, Kind == Species.Scalp ? 19 : 64),
            ("seizures-per-day", SeizuresPerDay, 0, 288),
        ];
        foreach (var (name, value, least, most) in ranges.Where(r => !(r.Value >= r.Least && r.Value <= r.Most)))
            throw new SettingException(Invariant($"{name} is {value}; it takes {least} to {most}."));
    }
}
