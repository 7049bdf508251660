using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Ictal.Kernels;

/// <summary>Slides taps along a signal. An output's rounding does not depend on where in a block it lies.</summary>
internal static class Correlation
{
    private const int VectorsAtOnce = 8;

    /// <summary>Adds to <c>output[i]</c> the sum of <c>taps[k] * input[i + k]</c>.</summary>
    public static void Add(ReadOnlySpan<float> input, ReadOnlySpan<float> taps, Span<float> output)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(input.Length, output.Length + taps.Length - 1);
        if (Vector512.IsHardwareAccelerated)
            Add<Width512, Vector512<float>>(input, taps, output);
        else
            Add<PortableWidth, Vector<float>>(input, taps, output);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Add<TWidth, TVector>(ReadOnlySpan<float> input, ReadOnlySpan<float> taps, Span<float> output)
        where TWidth : struct, IVectorWidth<TVector>
        where TVector : struct
    {
        int step = VectorsAtOnce * TWidth.Count,
            i = 0;
        for (; i <= output.Length - step; i += step)
        {
            AddEight<TWidth, TVector>(
                ref Unsafe.Add(ref MemoryMarshal.GetReference(input), i),
                taps,
                MemoryMarshal.Cast<float, TVector>(output[i..])
            );
        }
        // In the same order as the vector code.
        for (; i < output.Length; i++)
        {
            for (int first = 0; first < TWidth.Count; first++)
            {
                for (int k = first; k < taps.Length; k += TWidth.Count)
                    output[i] = float.MultiplyAddEstimate(input[i + k], taps[k], output[i]);
            }
        }
    }

    /// <summary>Taps one vector apart meet the same input vectors, so each load serves eight multiply-adds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddEight<TWidth, TVector>(ref float input, ReadOnlySpan<float> taps, Span<TVector> sums)
        where TWidth : struct, IVectorWidth<TVector>
        where TVector : struct
    {
        int width = TWidth.Count;
        TVector h = sums[7],
            g = sums[6],
            f = sums[5],
            e = sums[4],
            d = sums[3],
            c = sums[2],
            b = sums[1],
            a = sums[0];
        for (int first = 0; first < Math.Min(width, taps.Length); first++)
        {
            ref float x = ref Unsafe.Add(ref input, first);
            TVector x0 = TWidth.Load(ref x, 0),
                x1 = TWidth.Load(ref x, width),
                x2 = TWidth.Load(ref x, 2 * width),
                x3 = TWidth.Load(ref x, 3 * width);
            TVector x4 = TWidth.Load(ref x, 4 * width),
                x5 = TWidth.Load(ref x, 5 * width),
                x6 = TWidth.Load(ref x, 6 * width);
            for (int k = first; (uint)k < (uint)taps.Length; k += width)
            {
                TVector weight = TWidth.Broadcast(taps[k]),
                    x7 = TWidth.Load(ref input, k + 7 * width);
                a = TWidth.MultiplyAdd(x0, weight, a);
                b = TWidth.MultiplyAdd(x1, weight, b);
                c = TWidth.MultiplyAdd(x2, weight, c);
                d = TWidth.MultiplyAdd(x3, weight, d);
                e = TWidth.MultiplyAdd(x4, weight, e);
                f = TWidth.MultiplyAdd(x5, weight, f);
                g = TWidth.MultiplyAdd(x6, weight, g);
                h = TWidth.MultiplyAdd(x7, weight, h);
                (x0, x1, x2, x3, x4, x5, x6) = (x1, x2, x3, x4, x5, x6, x7);
            }
        }
        (sums[0], sums[1], sums[2], sums[3], sums[4], sums[5], sums[6], sums[7]) = (a, b, c, d, e, f, g, h);
    }
}
