namespace Ictal.Simulation;

/// <summary>One channel's ongoing EEG: falling-spectrum noise and three rhythms, whose sizes glide with the state of vigilance.</summary>
internal sealed class BackgroundSignal
{
    private readonly Species _kind;
    private readonly Resonator[] _parts;
    private readonly float[] _gains;
    private SeededRandom _random;

    public BackgroundSignal(Species kind, int rate, SeededRandom random)
    {
        (_kind, _random) = (kind, random);
        double rhythm = kind == Species.Rodent ? _random.Between(6.5, 8) : _random.Between(9, 11);
        // Delta, theta or alpha, spindles, and a broad fast band.
        _parts = [new(1.2, 3, rate), new(rhythm, 1.2, rate), new(12.5, 2, rate), new(14, 30, rate)];
        _gains = new float[_parts.Length];
    }

    /// <summary>Writes the next second, in microvolts.</summary>
    public void Next(Span<float> second, Vigilance state, double scale)
    {
        ReadOnlySpan<float> targets = (_kind, state) switch
        {
            (Species.Rodent, Vigilance.Wake) => [30, 18, 4, 22],
            (Species.Rodent, Vigilance.Active) => [25, 50, 4, 25],
            (Species.Rodent, Vigilance.SlowSleep) => [105, 30, 24, 27],
            (Species.Rodent, _) => [20, 70, 4, 24],
            (_, Vigilance.Wake) => [10, 9, 1, 4],
            (_, Vigilance.Active) => [12, 3, 1, 5],
            (_, Vigilance.SlowSleep) => [32, 3, 5, 3],
            _ => [12, 3, 1, 3],
        };
        second.Clear();
        for (int p = 0; p < _parts.Length; p++)
        {
            float target = (float)(targets[p] * scale * Math.Exp(0.15 * _random.Noise()));
            float from = _gains[p] == 0 ? target : _gains[p];
            _gains[p] = float.Lerp(from, target, 0.5f);
            _parts[p].Add(second, from, _gains[p], ref _random);
        }
    }

    /// <summary>Noise through two poles, scaled to unit variance.</summary>
    private struct Resonator
    {
        private readonly double _a1,
            _a2,
            _drive;
        private double _last,
            _beforeLast;

        public Resonator(double frequency, double bandwidth, int rate)
        {
            double radius = Math.Exp(-Math.PI * bandwidth / rate);
            (_a1, _a2) = (2 * radius * Math.Cos(2 * Math.PI * frequency / rate), -radius * radius);
            _drive = Math.Sqrt((1 + _a2) * ((1 - _a2) * (1 - _a2) - _a1 * _a1) / (1 - _a2));
        }

        public void Add(Span<float> samples, float firstGain, float lastGain, ref SeededRandom random)
        {
            var (last, beforeLast, noise, slope) = (_last, _beforeLast, random, (lastGain - firstGain) / samples.Length);
            for (int i = 0; i < samples.Length; i++)
            {
                (beforeLast, last) = (last, _a1 * last + (_a2 * beforeLast + _drive * noise.Noise()));
                samples[i] += (float)last * (firstGain + slope * i);
            }
            (_last, _beforeLast, random) = (last, beforeLast, noise);
        }
    }
}
