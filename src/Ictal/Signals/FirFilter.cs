using Ictal.Kernels;

namespace Ictal.Signals;

/// <summary>
/// A zero-phase FIR filter. It has no state, so any block of a recording can be filtered on any thread with the same result,
/// and there is no start-up from which a model could tell the time.
/// </summary>
internal sealed class FirFilter
{
    private const double NotchHalfWidth = 2;

    private readonly float[] _taps;

    /// <summary>Passes <paramref name="low"/> to <paramref name="high"/> Hz, less the mains and its harmonics.</summary>
    /// <param name="rate">Samples a second.</param>
    /// <param name="reach">Samples used either side of each output.</param>
    /// <param name="low">The lower edge; 0 for none.</param>
    /// <param name="high">The upper edge; null for none.</param>
    /// <param name="mains">The mains frequency; null for no notch.</param>
    public FirFilter(double rate, int reach, double low, double? high, double? mains = null)
    {
        var taps = new double[2 * reach + 1];
        double top = high ?? rate / 2;
        void AddLowPass(double cutoff, int sign)
        {
            foreach (var (i, tap) in Kaiser.LowPass(taps.Length, reach, reach, cutoff / rate).Index())
                taps[i] += sign * tap;
        }

        AddLowPass(top, +1);
        if (low > 0)
            AddLowPass(low, -1);
        for (double hum = mains ?? double.MaxValue; hum - NotchHalfWidth < top; hum += mains ?? 0)
        {
            AddLowPass(Math.Min(hum + NotchHalfWidth, top), -1);
            AddLowPass(hum - NotchHalfWidth, +1);
        }
        _taps = Array.ConvertAll(taps, tap => (float)tap);
    }

    public int Reach => _taps.Length / 2;

    /// <summary><paramref name="input"/> holds <see cref="Reach"/> more samples than the output at each end.</summary>
    public void Apply(ReadOnlySpan<float> input, Span<float> output)
    {
        output.Clear();
        Correlation.Add(input, _taps, output);
    }
}
