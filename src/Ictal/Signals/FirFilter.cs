using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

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
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(ReadOnlySpan<float> input, Span<float> output)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(input.Length, output.Length + 2 * Reach);
        nuint width = (nuint)Vector<float>.Count;
        int i = 0;
        // Eight sums at once hide the latency of a multiply-add.
        for (; i <= output.Length - 8 * Vector<float>.Count; i += 8 * Vector<float>.Count)
        {
            Vector<float> a = default, b = default, c = default, d = default, e = default, f = default, g = default, h = default;
            ref float x = ref Unsafe.Add(ref MemoryMarshal.GetReference(input), i);
            foreach (float tap in _taps)
            {
                var weight = new Vector<float>(tap);
                a = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref x), weight, a);
                b = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref x, width), weight, b);
                c = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref x, 2 * width), weight, c);
                d = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref x, 3 * width), weight, d);
                e = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref x, 4 * width), weight, e);
                f = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref x, 5 * width), weight, f);
                g = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref x, 6 * width), weight, g);
                h = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref x, 7 * width), weight, h);
                x = ref Unsafe.Add(ref x, 1);
            }
            var sums = MemoryMarshal.Cast<float, Vector<float>>(output[i..]);
            (sums[0], sums[1], sums[2], sums[3], sums[4], sums[5], sums[6], sums[7]) = (a, b, c, d, e, f, g, h);
        }
        for (; i < output.Length; i++)
        {
            float sum = 0;
            for (int k = 0; k < _taps.Length; k++)
                sum = float.MultiplyAddEstimate(input[i + k], _taps[k], sum);
            output[i] = sum;
        }
    }
}
