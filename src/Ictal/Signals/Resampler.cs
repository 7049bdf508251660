using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Ictal.Kernels;

namespace Ictal.Signals;

/// <summary>
/// Polyphase resampling between any two rates, with the filter of SciPy's <c>resample_poly</c>. Each phase is scaled to a gain
/// of 1, so that a large offset does not turn into a tone. An output sample depends only on its number, never on the block.
/// </summary>
internal sealed class Resampler
{
    private const int MaxPhases = 1024,
        ZeroCrossings = 10,
        MaxBranches = 4;

    private readonly float[] _taps;
    private readonly int _tapsPerPhase,
        _halfWidth,
        _phaseShift;

    // Input samples an output sample, as a fraction.
    private readonly long _numerator,
        _denominator;

    public Resampler(double inputRate, double outputRate)
    {
        double ratio = inputRate / outputRate;
        int phases = Enumerable.Range(1, MaxPhases).FirstOrDefault(p => Math.Abs(ratio * p - Math.Round(ratio * p)) < 1e-11 * ratio * p);
        // With no small fraction, time is kept to 32 bits and only the choice of phase is rounded, so nothing drifts.
        (phases, _denominator, _phaseShift) = phases > 0 ? (phases, phases, 0) : (MaxPhases, 1L << 32, 22);
        _numerator = (long)Math.Round(ratio * _denominator);

        double stretch = Math.Max(1, ratio);
        _halfWidth = (int)Math.Ceiling(ZeroCrossings * stretch);
        _tapsPerPhase = (2 * _halfWidth + 1 + Vector<float>.Count) / Vector<float>.Count * Vector<float>.Count;
        _taps =
        [
            .. Enumerable
                .Range(0, phases)
                .SelectMany(p => Kaiser.LowPass(_tapsPerPhase, _halfWidth + (double)p / phases, ZeroCrossings * stretch, 0.5 / stretch))
                .Select(tap => (float)tap),
        ];
    }

    /// <summary>Input samples that must be present either side of an output sample's time.</summary>
    public int Reach => _tapsPerPhase - _halfWidth + 1;

    /// <summary>Sample 0 of the input and sample 0 of the output are the same instant.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(ReadOnlySpan<float> input, long firstInput, Span<float> output, long firstOutput)
    {
        var (whole, part) = Int128.DivRem((Int128)firstOutput * _numerator, _denominator);
        int at = checked((int)(whole - firstInput - _halfWidth));
        if (_denominator == 1 && _numerator <= MaxBranches)
        {
            Decimate(input[at..], output);
            return;
        }
        long fraction = (long)part,
            denominator = _denominator;
        var (step, stepFraction) = Math.DivRem(_numerator, denominator);
        int count = _tapsPerPhase;
        for (int n = 0; n < output.Length; n++)
        {
            ref float x = ref MemoryMarshal.GetReference(input.Slice(at, count));
            ref float taps = ref _taps[(int)(fraction >> _phaseShift) * count];
            var sum = Vector<float>.Zero;
            for (nuint k = 0; k < (nuint)count; k += (nuint)Vector<float>.Count)
                sum = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref x, k), Vector.LoadUnsafe(ref taps, k), sum);
            output[n] = Vector.Sum(sum);
            at += (int)step;
            if ((fraction += stepFraction) >= denominator)
            {
                fraction -= denominator;
                at++;
            }
        }
    }

    /// <summary>A small whole ratio is a few plain filters over every n-th sample, which is faster than many short dot products.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Decimate(ReadOnlySpan<float> input, Span<float> output)
    {
        const int Tile = 2048,
            BranchTaps = 2 * ZeroCrossings + 1;
        int ratio = (int)_numerator;
        Span<float> samples = stackalloc float[Tile + BranchTaps],
            taps = stackalloc float[BranchTaps];
        output.Clear();
        for (int start = 0; start < output.Length; start += Tile)
        {
            var tile = output[start..Math.Min(output.Length, start + Tile)];
            for (int branch = 0; branch < ratio; branch++)
            {
                int count = branch == 0 ? BranchTaps : BranchTaps - 1;
                Pick(_taps.AsSpan(branch), ratio, taps[..count]);
                Pick(input[(start * ratio + branch)..], ratio, samples[..(tile.Length + count - 1)]);
                Correlation.Add(samples, taps[..count], tile);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Pick(ReadOnlySpan<float> source, int stride, Span<float> picked)
    {
        for (int i = 0, at = 0; i < picked.Length; i++, at += stride)
            picked[i] = source[at];
    }
}
