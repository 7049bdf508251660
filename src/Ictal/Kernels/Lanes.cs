using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Ictal.Kernels;

/// <summary>Helpers for code that puts consecutive seconds across a vector's lanes.</summary>
internal static class Lanes
{
    public static int Count => Vector<float>.Count;

    public static int RoundUp(int length) => (length + Count - 1) / Count * Count;

    public static Span<Vector<float>> AsVectors(this Span<float> values) => MemoryMarshal.Cast<float, Vector<float>>(values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Largest(Vector<float> values)
    {
        float largest = values[0];
        for (int i = 1; i < Count; i++)
            largest = float.MaxNative(largest, values[i]);
        return largest;
    }
}
