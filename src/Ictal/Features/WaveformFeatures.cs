using System.Numerics;
using System.Runtime.CompilerServices;

namespace Ictal.Features;

/// <summary>The size, steadiness and shape of a window.</summary>
internal static class WaveformFeatures
{
    private const int Parts = 8;

    private static readonly string[] Measures = ["power", "magnitude", "kurtosis", "skew", "quietest-part", "steadiness"];

    public static IEnumerable<string> Names(string of) => Measures.Select(name => $"{of}-{name}");

    /// <summary>Returns the power. The signal is high-passed, so moments are taken about zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Vector<float> Write(ReadOnlySpan<Vector<float>> window, ref FeatureWriter features)
    {
        int length = window.Length / Parts;
        Vector<float> tiny = new(FeatureWriter.Tiny),
            power = tiny,
            magnitude = default,
            quietest = new(float.MaxValue),
            loudest = tiny;
        for (int part = 0; part < Parts; part++)
        {
            var (squares, magnitudes) = SumSquaresAndMagnitudes(window.Slice(part * length, length));
            (squares, magnitude) = (squares / length, magnitude + magnitudes);
            (power, quietest, loudest) = (power + squares / Parts, Vector.MinNative(quietest, squares), Vector.MaxNative(loudest, squares));
        }
        // Scaled first, since fourth powers overflow in some units.
        var (cubes, fourths) = SumCubesAndFourths(window, Vector<float>.One / Vector.SquareRoot(power));
        features.AddLog(power);
        features.AddLog(magnitude / window.Length);
        features.AddLog(fourths / window.Length + new Vector<float>(1e-3f));
        features.Add(Vector.Abs(cubes) / window.Length);
        features.AddLog(quietest + power * 1e-4f);
        features.AddLog(quietest / loudest + new Vector<float>(1e-4f));
        return power;
    }

    // These loops stand alone because a sum that outlives a call is kept in memory, not in a register.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static (Vector<float>, Vector<float>) SumSquaresAndMagnitudes(ReadOnlySpan<Vector<float>> part)
    {
        Vector<float> squares = default,
            magnitudes = default;
        for (int i = 1; i < part.Length; i += 2)
        {
            Vector<float> a = part[i - 1],
                b = part[i];
            squares += Vector.MultiplyAddEstimate(a, a, b * b);
            magnitudes += Vector.Abs(a) + Vector.Abs(b);
        }
        return (squares, magnitudes);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static (Vector<float>, Vector<float>) SumCubesAndFourths(ReadOnlySpan<Vector<float>> window, Vector<float> scale)
    {
        Vector<float> cubes = default,
            fourths = default;
        for (int i = 1; i < window.Length; i += 2)
        {
            Vector<float> a = window[i - 1] * scale,
                b = window[i] * scale,
                aSquared = a * a,
                bSquared = b * b;
            cubes += Vector.MultiplyAddEstimate(aSquared, a, bSquared * b);
            fourths += Vector.MultiplyAddEstimate(aSquared, aSquared, bSquared * bSquared);
        }
        return (cubes, fourths);
    }
}
