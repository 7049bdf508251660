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
        Vector<float> tiny = new(FeatureWriter.Tiny), power = tiny, magnitude = default, quietest = new(float.MaxValue), loudest = tiny;
        for (int part = 0; part < Parts; part++)
        {
            Vector<float> squares = default;
            foreach (var x in window.Slice(part * length, length))
            {
                squares += x * x;
                magnitude += Vector.Abs(x);
            }
            squares /= length;
            (power, quietest, loudest) = (power + squares / Parts, Vector.MinNative(quietest, squares), Vector.MaxNative(loudest, squares));
        }
        // Scaled first, since fourth powers overflow in some units.
        Vector<float> scale = Vector<float>.One / Vector.SquareRoot(power), cubes = default, fourths = default;
        foreach (var x in window)
        {
            Vector<float> z = x * scale, square = z * z;
            cubes += square * z;
            fourths += square * square;
        }
        features.AddLog(power);
        features.AddLog(magnitude / window.Length);
        features.AddLog(fourths / window.Length + new Vector<float>(1e-3f));
        features.Add(Vector.Abs(cubes) / window.Length);
        features.AddLog(quietest + power * 1e-4f);
        features.AddLog(quietest / loudest + new Vector<float>(1e-4f));
        return power;
    }
}
