using System.Numerics;
using System.Runtime.CompilerServices;
using Ictal.Kernels;
using Ictal.Signals;

namespace Ictal.Features;

/// <summary>The features of a window centred on each second, with consecutive seconds across a vector's lanes.</summary>
internal sealed class WindowFeatures
{
    private readonly int _rate,
        _seconds;
    private readonly SpectralFeatures _spectral;

    public WindowFeatures(int rate, int seconds, IReadOnlyList<double> bands)
    {
        (_rate, _seconds, _spectral) = (rate, seconds, new(rate, seconds, bands));
        Names = [.. WaveformFeatures.Names("signal"), .. _spectral.Names, .. WaveformFeatures.Names("slope"), "mobility"];
    }

    public IReadOnlyList<string> Names { get; }

    /// <summary>The seconds at each end of a signal that only serve their neighbours' windows.</summary>
    public int Reach => _seconds / 2;

    /// <summary>Fills a row a feature and a column for each second from <see cref="Reach"/> on. Unusable seconds get zeros.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(CleanSignal signal, Span<float> table)
    {
        int pitch = table.Length / Names.Count,
            length = _rate * _seconds;
        var usable = signal.Usable[Reach..^Reach];
        using var turned = new Rented<float>(_rate * (Lanes.Count + _seconds));
        using var window = new Rented<Vector<float>>(length);
        using var power = new Rented<Vector<float>>(length / 2);
        using var spectrum = new Rented<LaneComplex>(Math.Max(length / 2, 64 * _seconds));
        for (int second = 0; second < pitch; second += Lanes.Count)
        {
            if (second >= usable.Length || !usable[second..Math.Min(usable.Length, second + Lanes.Count)].Contains(true))
                continue;
            var samples = window.Span;
            Gather(signal.Samples[(second * _rate + _rate / 2)..], turned.Span, samples);
            var features = new FeatureWriter(table[second..], pitch);
            var signalPower = WaveformFeatures.Write(samples, ref features);
            _spectral.Write(samples, spectrum.Span, power.Span, ref features);
            for (int i = 1; i < samples.Length; i++)
                samples[i - 1] = samples[i] - samples[i - 1];
            samples[^1] = samples[^2];
            features.AddLog(WaveformFeatures.Write(samples, ref features) / signalPower);
        }
        for (int second = 0; second < pitch; second++)
        {
            for (int row = 0; (second >= usable.Length || !usable[second]) && row < Names.Count; row++)
                table[row * pitch + second] = 0;
        }
    }

    /// <summary>Turns the samples so that seconds run along a row. Each vector of the window is then one load.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gather(ReadOnlySpan<float> samples, Span<float> turned, Span<Vector<float>> window)
    {
        int columns = Lanes.Count + _seconds,
            rate = _rate;
        for (int column = 0; column < columns - 1 && (column + 1) * rate <= samples.Length; column++)
        {
            var second = samples.Slice(column * rate, rate);
            for (int i = 0; i < second.Length; i++)
                turned[i * columns + column] = second[i];
        }
        for (int column = 0; column < _seconds; column++)
        {
            var part = window.Slice(column * rate, rate);
            for (int i = 0; i < part.Length; i++)
                part[i] = new(turned[(i * columns + column)..]);
        }
    }
}
