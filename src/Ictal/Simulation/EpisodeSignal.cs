namespace Ictal.Simulation;

/// <summary>The waveforms of seizures and artefacts, in microvolts.</summary>
internal static class EpisodeSignal
{
    /// <summary>The amplifier's range either side of zero.</summary>
    public const float Rail = 4000;

    /// <summary>Lays one episode over one second of one channel.</summary>
    /// <param name="episode">The episode.</param>
    /// <param name="kind">The species.</param>
    /// <param name="place">The channel's place, 0 to 1, from the front of the head.</param>
    /// <param name="second">The second's number in the file.</param>
    /// <param name="samples">Its samples.</param>
    /// <param name="random">The channel's noise.</param>
    public static void Add(Episode episode, Species kind, double place, int second, Span<float> samples, ref SeededRandom random)
    {
        bool scalp = kind == Species.Scalp;
        double distance = Math.Abs(place - episode.Place),
            length = episode.Time.Duration;
        double size = episode.Size * (scalp ? 0.35 * Math.Exp(-distance * distance / 0.08) : 1 - 0.3 * distance);
        int first = (int)Math.Max(0, Math.Ceiling((episode.Time.Start - second) * samples.Length));
        int end = (int)Math.Min(samples.Length, Math.Ceiling((episode.Time.End - second) * samples.Length));
        for (int i = first; i < end; i++)
        {
            double t = second + (double)i / samples.Length - episode.Time.Start,
                swell = double.SinPi(t / length);
            samples[i] = (float)(
                episode.Kind switch
                {
                    EpisodeKind.Seizure => samples[i] + size * Seizure(t - (scalp ? 0.25 * place : 0), length, scalp),
                    EpisodeKind.Spike => samples[i] + 450 * size * SpikeAndWave(t - 0.05, 0.3),
                    EpisodeKind.Blink => samples[i] + 150 * episode.Size * Math.Exp(-place / 0.08) * swell * swell,
                    EpisodeKind.Movement => samples[i] + 400 * size * swell * double.SinPi(2 * t * episode.Size + place),
                    EpisodeKind.Muscle => samples[i] + 70 * size * Math.Sqrt(Math.Abs(swell)) * random.Noise(),
                    EpisodeKind.Glitch => t * samples.Length < 1 ? -Rail : samples[i],
                    EpisodeKind.Dropout => 0,
                    _ => samples[i] * 400.0,
                }
            );
        }
    }

    /// <summary>The background's share of its usual size, some seconds after a seizure's end.</summary>
    public static double Recovery(double seconds) => 1 - 0.65 * Math.Exp(-seconds / 25);

    /// <summary>Starts small and fast, then grows and slows, with an unsteady beat.</summary>
    private static double Seizure(double t, double length, bool scalp)
    {
        double progress = Math.Max(0, t / length),
            fastest = scalp ? 7 : 11,
            slowest = 2.5;
        double rate = double.Lerp(fastest, slowest, progress);
        double cycles = t * (fastest + rate) / 2 + 0.25 * Math.Sin(2.1 * t) + 0.2 * Math.Sin(0.77 * t);
        double sinceSpike = (cycles - Math.Round(cycles - 0.2)) / rate;
        double growth =
            Math.Min(1, 0.45 + 1.6 * progress) * Math.Min(1, Math.Max(0, t) * 2) * (1 + 0.15 * Math.Sin(1.3 * Math.Round(cycles - 0.2)));
        return scalp
            ? growth * (330 * double.SinPi(2 * cycles) + 380 * SpikeAndWave(sinceSpike, 0.7 / rate))
            : growth * 620 * SpikeAndWave(sinceSpike, 0.7 / rate);
    }

    private static double SpikeAndWave(double t, double waveLength) =>
        -Math.Exp(-t * t / (2 * 0.009 * 0.009)) + (t > 0 && t < waveLength ? 0.3 * Math.Pow(double.SinPi(t / waveLength), 2) : 0);
}
