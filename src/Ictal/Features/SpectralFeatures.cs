using System.Numerics;
using System.Runtime.CompilerServices;
using Ictal.Kernels;

namespace Ictal.Features;

/// <summary>Band powers, spectral shape and rhythm of a window.</summary>
internal sealed class SpectralFeatures
{
    /// <summary>Shape and rhythm come from the range that survives the filtering of every corpus and rig.</summary>
    private const int ShapeLow = 1,
        ShapeHigh = 28,
        RhythmHigh = 32;

    private readonly int _seconds;
    private readonly int[] _bandEdges;
    private readonly float[] _taper,
        _logFrequency;
    private readonly LaneFft _fft,
        _rhythmFft;

    public SpectralFeatures(int rate, int seconds, IReadOnlyList<double> bands)
    {
        int length = rate * seconds;
        _seconds = seconds;
        _bandEdges = [.. bands.Select(edge => (int)Math.Ceiling(edge * seconds))];
        _taper = [.. Enumerable.Range(0, length).Select(i => (float)(Math.Pow(double.SinPi((i + 0.5) / length), 2) / Math.Sqrt(length)))];
        _logFrequency = [.. Enumerable.Range(0, ShapeHigh * seconds).Select(bin => MathF.Log((float)bin / seconds))];
        (_fft, _rhythmFft) = (new(length / 2), new(2 * RhythmHigh * seconds));
        Names =
        [
            .. bands
                .Zip(bands.Skip(1))
                .SelectMany(b => new[] { Invariant($"power-{b.First}-{b.Second}"), Invariant($"share-{b.First}-{b.Second}") }),
            "concentration",
            "peak",
            "whitened-concentration",
            "whitened-peak",
            "whitened-centroid",
            "flatness",
            "signal-rhythm",
            "signal-late-rhythm",
            "slope-rhythm",
            "slope-late-rhythm",
        ];
    }

    public IReadOnlyList<string> Names { get; }

    /// <summary>Each scratch span needs half a window's length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(
        ReadOnlySpan<Vector<float>> window,
        Span<LaneComplex> complexScratch,
        Span<Vector<float>> scratch,
        ref FeatureWriter features
    )
    {
        int[] order = _fft.Order;
        for (int i = 0; i < order.Length; i++)
            complexScratch[order[i]] = new(window[2 * i] * _taper[2 * i], window[2 * i + 1] * _taper[2 * i + 1]);
        _fft.Transform(complexScratch);
        var power = scratch[..Math.Max(_bandEdges[^1], RhythmHigh * _seconds)];
        _fft.RealPower(complexScratch, power);

        var total = Sum(power[(_seconds / 2)..(ShapeHigh * _seconds)]) + new Vector<float>(FeatureWriter.Tiny);
        // As shares with a floor, so that the rounding noise of an empty band says nothing.
        Vector<float> scale = Vector<float>.One / total,
            floor = new(1e-7f);
        foreach (ref var bin in power)
            bin = bin * scale + floor;
        for (int band = 1; band < _bandEdges.Length; band++)
        {
            var share = Sum(power[_bandEdges[band - 1].._bandEdges[band]]);
            features.AddLog(share * total);
            features.AddLog(share);
        }
        WriteShape(power, ref features);
        WriteRhythm(power, complexScratch, ref features);
    }

    /// <summary>"Whitened" weighs each bin by its frequency, so that a fast rhythm shows beside the slow background.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteShape(ReadOnlySpan<Vector<float>> power, ref FeatureWriter features)
    {
        Vector<float> sum = default,
            squares = default,
            top = default,
            peak = default,
            logs = default,
            product = Vector<float>.One;
        Vector<float> whiteSum = default,
            whiteSquares = default,
            whiteTop = default,
            whitePeak = default,
            centroid = default;
        int first = ShapeLow * _seconds,
            end = ShapeHigh * _seconds;
        for (int bin = first; bin < end; bin++)
        {
            Vector<float> p = power[bin],
                white = p * bin,
                logFrequency = new(_logFrequency[bin]);
            (sum, squares, whiteSum, whiteSquares) = (sum + p, squares + p * p, whiteSum + white, whiteSquares + white * white);
            peak = Vector.ConditionalSelect(Vector.GreaterThan<float>(p, top), logFrequency, peak);
            whitePeak = Vector.ConditionalSelect(Vector.GreaterThan<float>(white, whiteTop), logFrequency, whitePeak);
            (top, whiteTop) = (Vector.MaxNative(top, p), Vector.MaxNative(whiteTop, white));
            centroid += white * logFrequency;
            product *= p;
            // One logarithm for four bins; the floor keeps their product in range.
            if ((end - bin) % 4 == 1)
                (logs, product) = (logs + Vector.Log(product), Vector<float>.One);
        }
        features.AddLog(squares / (sum * sum));
        features.Add(peak);
        features.AddLog(whiteSquares / (whiteSum * whiteSum));
        features.Add(whitePeak);
        features.Add(centroid / whiteSum);
        features.Add(logs / (end - first) - Vector.Log(sum / (end - first)));
    }

    /// <summary>The autocorrelations of the signal and of its slope, from one transform of both power spectra.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteRhythm(ReadOnlySpan<Vector<float>> power, Span<LaneComplex> lags, ref FeatureWriter features)
    {
        int[] order = _rhythmFft.Order;
        lags[order[0]] = lags[order[order.Length / 2]] = default;
        for (int bin = 1; bin < order.Length / 2; bin++)
            lags[order[bin]] = lags[order[^bin]] = new(power[bin], power[bin] * (16f * bin * bin / (order.Length * order.Length)));
        _rhythmFft.Transform(lags);

        const int OneSecond = 2 * RhythmHigh,
            Late = OneSecond / 4;
        for (int part = 0; part < 2; part++)
        {
            Vector<float> scale = Vector<float>.One / (part == 0 ? lags[0].Real : lags[0].Imaginary),
                crossed = default,
                best = default,
                late = default;
            for (int lag = 1; lag <= OneSecond; lag++)
            {
                var correlation = (part == 0 ? lags[lag].Real : lags[lag].Imaginary) * scale;
                // A peak means rhythm only after the correlation has been negative.
                crossed |= Vector.LessThan<float>(correlation, default);
                best = Vector.MaxNative(best, correlation & crossed);
                if (lag >= Late)
                    late += correlation * correlation;
            }
            features.Add(best);
            features.Add(Vector.SquareRoot(late / (OneSecond - Late + 1)));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Sum(ReadOnlySpan<Vector<float>> bins)
    {
        Vector<float> sum = default;
        foreach (var bin in bins)
            sum += bin;
        return sum;
    }
}
