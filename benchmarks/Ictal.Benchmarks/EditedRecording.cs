using Ictal.Recordings;

namespace Ictal.Benchmarks;

/// <summary>A gap-free recording with its first seconds cut off, and perhaps played backwards.</summary>
internal sealed class EditedRecording : Recording
{
    private readonly float[][] _samples;

    public EditedRecording(Recording source, int fromSecond, bool backwards)
        : base(source.Path)
    {
        _samples = [.. source.Channels.Select(c => source.Read(c, 0, (int)c.Samples)[(int)(fromSecond * c.Rate)..])];
        if (backwards)
            Array.ForEach(_samples, Array.Reverse);
        Channels =
        [
            .. source.Channels.Select(c => new Channel(c.Index, c.Label, c.Unit, c.Rate, _samples[c.Index].Length)
            {
                Resolution = c.Resolution,
            }),
        ];
        Segments = [new(new(0, source.Duration - fromSecond), 0)];
    }

    internal override void Read(ReadOnlySpan<SampleRequest> requests)
    {
        foreach (var (channel, first, destination) in requests)
            _samples[channel.Index].AsSpan((int)first, destination.Length).CopyTo(destination.Span);
    }
}
