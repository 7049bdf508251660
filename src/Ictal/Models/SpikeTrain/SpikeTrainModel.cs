using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Ictal.Kernels;
using Ictal.Signals;

namespace Ictal.Models;

/// <summary>Describes each second by the height of its repeated spikes and by how unlike noise its shape is.</summary>
internal sealed class SpikeTrainModel(Recipe recipe) : IModel
{
    private const int Rate = 128;

    /// <summary>Peaks are sought in sixteenths of a second, and must top both neighbouring ones, so a spike counts once.</summary>
    private const int BinSamples = 8,
        BinsPerSecond = Rate / BinSamples;

    // What the shape measures must reach to count as spiking. Gaussian noise has a skew of 0 and a kurtosis of 3; a sine, 0 and 1.5.
    private const float SpikySkew = 0.6f,
        SpikyKurtosis = 5,
        RhythmicKurtosis = 2.2f,
        RhythmicFastShare = 0.5f;

    /// <summary>Neighbouring samples correlate less than this when the spike band centres above 29 Hz: chewing, or aliased mains.</summary>
    private const float MuscleCorrelation = 0.13f;

    /// <summary>Above sleep's slow waves and theta, where spikes still have much of their energy.</summary>
    private readonly FirFilter _spikeBand = new(Rate, Rate / 4, low: 13, high: null);

    public Recipe Recipe => recipe;

    /// <summary>The upper edge removes mains hum at 50 and 60 Hz, and most muscle.</summary>
    public Conditioner Conditioner { get; } = new(Rate, highPass: 2, lowPass: 42, mains: null);

    public Context Context => new(3, 3);

    public double LowestRate => 40;

    public int ValuesPerSecond => 2;

    public IReadOnlyDictionary<string, byte[]> SaveWeights() => new Dictionary<string, byte[]>();

    public IScoreStream StartStream(int signals, ScoreSink sink) =>
        new SpikeTrainStream(signals, (float)recipe.Number("ratio"), recipe.Number("drift-minutes"), sink);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float[] Describe(CleanSignal signal)
    {
        // Second s of the signal starts at (s - 1) * Rate + Rate / 2 here.
        using var spikeBand = new Rented<float>(signal.Samples.Length - Rate);
        var fast = spikeBand.Span;
        _spikeBand.Apply(signal.Samples[(Rate / 2 - _spikeBand.Reach)..], fast);
        float[] heights = new float[signal.Seconds],
            shapes = new float[signal.Seconds];
        for (int s = 1; s < signal.Seconds - 1; s++)
        {
            var window = fast.Slice((s - 1) * Rate, 2 * Rate);
            heights[s] = SecondHighestPeak(window.Slice(Rate / 2 - BinSamples, Rate + 2 * BinSamples));
            float filled = 0.5f + (signal.Usable[s - 1] ? 0.25f : 0) + (signal.Usable[s + 1] ? 0.25f : 0);
            shapes[s] = signal.Usable[s] ? Shape(signal.Samples.Slice(s * Rate - Rate / 2, 2 * Rate), window, filled) : 0;
        }

        var values = new float[2 * (signal.Seconds - Context.Before - Context.After)];
        for (int i = 0, s = Context.Before; i < values.Length; i += 2, s++)
        {
            // Medians keep the edges of a train where they are, and drop a lone burst.
            values[i] = signal.Usable[s] ? Median(heights[s - 1], heights[s], heights[s + 1]) : float.NaN;
            values[i + 1] = Median(shapes.AsSpan(s - 2, 5));
        }
        return values;
    }

    /// <summary>A single spike, however tall, leaves this at the background's level.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float SecondHighestPeak(ReadOnlySpan<float> samples)
    {
        float highest = 0,
            second = 0,
            before = 0,
            peak = 0;
        for (int bin = 0; bin < BinsPerSecond + 2; bin++)
        {
            float after = 0;
            foreach (float x in samples.Slice(bin * BinSamples, BinSamples))
                after = float.MaxNative(after, Math.Abs(x));
            float candidate = bin >= 2 && peak > before & peak >= after ? peak : 0;
            (highest, second) = (float.MaxNative(highest, candidate), float.MaxNative(second, float.MinNative(highest, candidate)));
            (before, peak) = (peak, after);
        }
        return second;
    }

    /// <summary>1 or more where the window is lopsided, peaked, or a regular fast rhythm.</summary>
    /// <param name="wide">The window.</param>
    /// <param name="fast">Its spike band.</param>
    /// <param name="filled">The share of it that is usable. The zeros in the rest would pass for peakedness.</param>
    private static float Shape(ReadOnlySpan<float> wide, ReadOnlySpan<float> fast, float filled)
    {
        var (widePower, skew, _) = Moments(wide);
        var (fastPower, _, kurtosis) = Moments(fast);
        if (!(TensorPrimitives.Dot(fast[1..], fast[..^1]) > MuscleCorrelation * fastPower * fast.Length))
            return 0;
        (skew, kurtosis) = (Math.Abs(skew) * MathF.Sqrt(filled), kurtosis * filled);
        float rhythm = fastPower > RhythmicFastShare * widePower ? (3 - kurtosis) / (3 - RhythmicKurtosis) : 0;
        return Math.Max(Math.Max(skew / SpikySkew, (kurtosis - 3) / (SpikyKurtosis - 3)), rhythm);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (float Power, float Skew, float Kurtosis) Moments(ReadOnlySpan<float> samples)
    {
        var vectors = MemoryMarshal.Cast<float, Vector<float>>(samples);
        Vector<float> squares = default,
            cubes = default,
            fourths = default;
        foreach (var x in vectors)
            squares += x * x;
        float power = Vector.Sum(squares) / samples.Length,
            scale = power > 0 ? 1 / MathF.Sqrt(power) : 0;
        foreach (var x in vectors)
        {
            Vector<float> z = x * scale,
                square = z * z;
            cubes += square * z;
            fourths += square * square;
        }
        return (power, Vector.Sum(cubes) / samples.Length, Vector.Sum(fourths) / samples.Length);
    }

    private static float Median(float a, float b, float c) => Math.Max(Math.Min(a, b), Math.Min(Math.Max(a, b), c));

    private static float Median(ReadOnlySpan<float> five) =>
        Median(
            five[4],
            Math.Max(Math.Min(five[0], five[1]), Math.Min(five[2], five[3])),
            Math.Min(Math.Max(five[0], five[1]), Math.Max(five[2], five[3]))
        );
}
