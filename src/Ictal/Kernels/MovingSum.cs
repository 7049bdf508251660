using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Ictal.Kernels;

/// <summary>Window sums by doubling. Unlike a running total, the rounding does not depend on where a block starts.</summary>
internal static class MovingSum
{
    /// <summary><c>sums[i]</c> becomes the sum of <paramref name="width"/> values from <c>values[i]</c> on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Apply(ReadOnlySpan<float> values, int width, Span<float> sums, Span<float> scratch)
    {
        // Holds sums of `size` values, for sizes 1, 2, 4 and so on.
        var level = values[..(sums.Length + width - 1)];
        sums.Clear();
        for (int size = 1, covered = 0; ; size *= 2)
        {
            if ((width & size) != 0)
            {
                Add(sums, level.Slice(covered, sums.Length), sums);
                covered += size;
            }
            if (covered == width)
                return;
            Add(level[..^size], level[size..], scratch[..(level.Length - size)]);
            level = scratch[..(level.Length - size)];
        }
    }

    /// <summary>The output may overlap an input that lies at or ahead of it, which the library's version refuses.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Add(ReadOnlySpan<float> a, ReadOnlySpan<float> b, Span<float> sum)
    {
        var sums = sum.AsVectors();
        var left = MemoryMarshal.Cast<float, Vector<float>>(a)[..sums.Length];
        var right = MemoryMarshal.Cast<float, Vector<float>>(b)[..sums.Length];
        for (int i = 0; i < sums.Length; i++)
            sums[i] = left[i] + right[i];
        for (int i = sums.Length * Lanes.Count; i < sum.Length; i++)
            sum[i] = a[i] + b[i];
    }
}
