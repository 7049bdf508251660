using Ictal.Channels;
using Ictal.Kernels;
using Ictal.Recordings;

namespace Ictal.Signals;

/// <summary>Some seconds of some channels at their own rates, judged and mended.</summary>
internal sealed class RawBlock : IDisposable
{
    private readonly Dictionary<Channel, (Rented<float> Samples, Quality[] Quality)> _channels = [];

    /// <summary>Reads the seconds <paramref name="from"/> to <paramref name="to"/>, as far as the stretch has them.</summary>
    public RawBlock(Recording recording, IEnumerable<Channel> channels, Stretch stretch, int from, int to)
    {
        Stretch = stretch;
        From = Math.Max(from, stretch.From);
        Seconds = Math.Min(to, stretch.To) - From;
        foreach (var channel in channels.Distinct())
        {
            _channels[channel] = (
                new((int)(stretch.SampleAt(channel, From + Seconds) - stretch.SampleAt(channel, From))),
                new Quality[Seconds]
            );
        }

        recording.Read([.. _channels.Select(c => new SampleRequest(c.Key, stretch.SampleAt(c.Key, From), c.Value.Samples.Memory))]);
        foreach (var (channel, (samples, quality)) in _channels)
            Mend(channel, samples.Span, quality);
    }

    public Stretch Stretch { get; }

    public int From { get; }

    public int Seconds { get; }

    public ReadOnlySpan<float> Samples(Channel channel) => _channels[channel].Samples.Span;

    /// <summary>One verdict a second. A pair is usable only where both its channels are.</summary>
    public Quality[] QualityOf(Derivation signal) =>
        signal.Minus is null
            ? _channels[signal.Plus].Quality
            : [.. _channels[signal.Plus].Quality.Zip(_channels[signal.Minus].Quality, (a, b) => a == Quality.Usable ? b : a)];

    public void Dispose()
    {
        foreach (var (samples, _) in _channels.Values)
            samples.Dispose();
    }

    /// <summary>Marks the unusable seconds, and levels those beside usable ones so that no step rings into them.</summary>
    private void Mend(Channel channel, Span<float> raw, Span<Quality> quality)
    {
        long first = Stretch.SampleAt(channel, From);
        int StartOf(int second) => (int)(Stretch.SampleAt(channel, From + second) - first);
        for (int s = 0, start = 0, end; s < Seconds; s++, start = end)
        {
            end = StartOf(s + 1);
            quality[s] = SignalQuality.Inspect(raw[start..end], channel.Resolution);
        }
        for (int s = 0; s < Seconds; s++)
        {
            bool goodBefore = s > 0 && quality[s - 1] == Quality.Usable,
                goodAfter = s + 1 < Seconds && quality[s + 1] == Quality.Usable;
            if (quality[s] == Quality.Usable || !(goodBefore || goodAfter))
                continue;
            int start = StartOf(s),
                end = StartOf(s + 1);
            float left = raw[goodBefore ? start - 1 : end],
                right = raw[goodAfter ? end : start - 1];
            for (int i = start; i < end; i++)
                raw[i] = float.Lerp(left, right, (float)(i - start) / (end - start));
        }
    }
}
