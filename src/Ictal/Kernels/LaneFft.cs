using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Ictal.Kernels;

/// <summary>One complex number for each lane.</summary>
internal struct LaneComplex(Vector<float> real, Vector<float> imaginary)
{
    public Vector<float> Real = real;
    public Vector<float> Imaginary = imaginary;
}

/// <summary>A complex FFT of as many windows at once as a vector has lanes, which needs no shuffles.</summary>
internal sealed class LaneFft
{
    private readonly (float Cos, float Sin)[] _twiddles;

    /// <param name="length">A power of two, at least 4.</param>
    public LaneFft(int length)
    {
        int bits = BitOperations.Log2((uint)length);
        Order = [.. Enumerable.Range(0, length).Select(i => Enumerable.Range(0, bits).Sum(b => (i >> b & 1) << (bits - 1 - b)))];
        _twiddles =
        [
            .. Enumerable.Range(0, length).Select(k => ((float)double.CosPi((double)k / length), (float)-double.SinPi((double)k / length))),
        ];
    }

    /// <summary>Input sample <c>i</c> belongs at <c>Order[i]</c>. The caller fills it so, which saves a pass.</summary>
    public int[] Order { get; }

    /// <summary>Transforms in place; the output is in natural order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Transform(Span<LaneComplex> data)
    {
        int length = Order.Length,
            quarter = 1;
        ref var first = ref MemoryMarshal.GetReference(data[..length]);
        if (BitOperations.Log2((uint)length) % 2 == 1)
        {
            for (int i = 0; i < length; i += 2)
            {
                LaneComplex a = data[i],
                    b = data[i + 1];
                (data[i], data[i + 1]) = (new(a.Real + b.Real, a.Imaginary + b.Imaginary), new(a.Real - b.Real, a.Imaginary - b.Imaginary));
            }
            quarter = 2;
        }
        // Two radix-2 stages a pass.
        for (; quarter < length; quarter *= 4)
        {
            for (int k = 0; k < quarter; k++)
            {
                var (innerCos, innerSin) = _twiddles[k * (length / quarter)];
                var (outerCos, outerSin) = _twiddles[k * (length / quarter / 2)];
                Vector<float> ic = new(innerCos),
                    @is = new(innerSin),
                    oc = new(outerCos),
                    os = new(outerSin);
                for (int i = k; i < length; i += 4 * quarter)
                {
                    ref var a = ref Unsafe.Add(ref first, i);
                    ref var b = ref Unsafe.Add(ref a, quarter);
                    ref var c = ref Unsafe.Add(ref b, quarter);
                    ref var d = ref Unsafe.Add(ref c, quarter);
                    Rotate(b.Real, b.Imaginary, ic, @is, out var br, out var bi);
                    Rotate(d.Real, d.Imaginary, ic, @is, out var dr, out var di);
                    Rotate(c.Real + dr, c.Imaginary + di, oc, os, out var er, out var ei);
                    Rotate(c.Real - dr, c.Imaginary - di, oc, os, out var fr, out var fi);
                    Vector<float> sumR = a.Real + br,
                        sumI = a.Imaginary + bi,
                        differenceR = a.Real - br,
                        differenceI = a.Imaginary - bi;
                    (a.Real, a.Imaginary, c.Real, c.Imaginary) = (sumR + er, sumI + ei, sumR - er, sumI - ei);
                    (b.Real, b.Imaginary, d.Real, d.Imaginary) = (differenceR + fi, differenceI - fr, differenceR - fi, differenceI + fr);
                }
            }
        }
    }

    /// <summary>
    /// The power spectrum of a real window of twice the length, whose even samples went in as real parts and odd ones as imaginary.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void RealPower(ReadOnlySpan<LaneComplex> transformed, Span<Vector<float>> power)
    {
        for (int k = 0; k < power.Length; k++)
        {
            ref readonly var a = ref transformed[k];
            ref readonly var b = ref transformed[k == 0 ? 0 : Order.Length - k];
            Rotate(a.Imaginary + b.Imaginary, b.Real - a.Real, new(_twiddles[k].Cos), new(_twiddles[k].Sin), out var oddR, out var oddI);
            Vector<float> real = a.Real + b.Real + oddR,
                imaginary = a.Imaginary - b.Imaginary + oddI;
            power[k] = (real * real + imaginary * imaginary) * 0.25f;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Rotate(
        Vector<float> x,
        Vector<float> y,
        Vector<float> cos,
        Vector<float> sin,
        out Vector<float> real,
        out Vector<float> imaginary
    )
    {
        real = x * cos - y * sin;
        imaginary = Vector.MultiplyAddEstimate(x, sin, y * cos);
    }
}
