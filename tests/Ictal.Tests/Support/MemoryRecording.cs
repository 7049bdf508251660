using Ictal.Recordings;

namespace Ictal.Tests.Support;

internal sealed class MemoryRecording : Recording
{
    private readonly float[][] _samples;

    public MemoryRecording(double rate, params (string Label, float[] Samples)[] signals)
        : base("memory")
    {
        _samples = [.. signals.Select(s => s.Samples)];
        Channels = [.. signals.Select((s, i) => new Channel(i, s.Label, "uV", rate, s.Samples.Length))];
        Segments = [new(new(0, _samples[0].Length / rate), 0)];
    }

    public MemoryRecording(float[] samples, double rate = 256)
        : this(rate, ("EEG", samples)) { }

    public static MemoryRecording Labelled(params string[] labels) => new(256, [.. labels.Select(l => (l, new float[256]))]);

    /// <summary>A file's channels, all of one rate, from a given second on.</summary>
    public static MemoryRecording Load(string path, int fromSecond = 0)
    {
        using var file = Open(path);
        double rate = file.Channels[0].Rate;
        return new(rate, [.. file.Channels.Select(c => (c.Label, file.Read(c, 0, (int)c.Samples)[(int)(fromSecond * rate)..]))]);
    }

    public float[] this[int channel] => _samples[channel];

    internal override void Read(ReadOnlySpan<SampleRequest> requests)
    {
        foreach (var (channel, first, destination) in requests)
            _samples[channel.Index].AsSpan((int)first, destination.Length).CopyTo(destination.Span);
    }
}
