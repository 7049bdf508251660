using Ictal.Recordings.Edf;

namespace Ictal.Recordings;

/// <summary>An open EEG file. Samples stay on disk until asked for, and several threads may read at once.</summary>
public abstract class Recording : IDisposable
{
    /// <summary>Three years. Anything longer is a broken header or time stamp.</summary>
    internal const double MaxSeconds = 3 * 366 * 86400.0;

    internal Recording(string path) => Path = path;

    /// <summary>The path it was opened with.</summary>
    public string Path { get; }

    /// <summary><c>EDF</c> or <c>BDF</c>.</summary>
    public string Format { get; internal init; } = "";

    /// <summary>The local clock time of the first sample, or null where the file does not know it.</summary>
    public DateTime? Start { get; internal init; }

    /// <summary>Seconds from the first sample to the end of the last, gaps included.</summary>
    public double Duration => Segments.Count == 0 ? 0 : Segments[^1].Time.End;

    /// <summary>The signals, without those that only carry annotations.</summary>
    public IReadOnlyList<Channel> Channels { get; internal init; } = [];

    /// <summary>The stretches in which nothing was recorded.</summary>
    public IReadOnlyList<Interval> Gaps => [.. Segments.Zip(Segments.Skip(1), (a, b) => new Interval(a.Time.End, b.Time.Start))];

    /// <summary>The file's own notes, by onset.</summary>
    public IReadOnlyList<Annotation> Annotations { get; internal init; } = [];

    /// <summary>Each fault that was found, and how the file was read in spite of it.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    internal IReadOnlyList<Segment> Segments { get; init; } = [];

    /// <summary>Opens an EDF, EDF+, BDF or BDF+ file, told apart by content.</summary>
    /// <exception cref="InputException">The file is missing, of another kind, or broken beyond repair.</exception>
    public static Recording Open(string path) => EdfRecording.OpenFile(path);

    /// <summary>Reads stored samples in the channel's unit. Sample numbers run on across gaps.</summary>
    public float[] Read(Channel channel, long firstSample, int count)
    {
        ArgumentNullException.ThrowIfNull(channel);
        if (Channels.ElementAtOrDefault(channel.Index) != channel)
            throw new ArgumentException("The channel belongs to another recording.", nameof(channel));
        ArgumentOutOfRangeException.ThrowIfNegative(firstSample);
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, channel.Samples - firstSample);
        var samples = new float[count];
        Read([new SampleRequest(channel, firstSample, samples)]);
        return samples;
    }

    /// <summary>Closes the file.</summary>
    public void Dispose()
    {
        Close();
        GC.SuppressFinalize(this);
    }

    internal static bool HasKnownExtension(string path) => System.IO.Path.GetExtension(path).ToUpperInvariant() is ".EDF" or ".BDF";

    /// <summary>Fills every request in one pass over the file.</summary>
    internal abstract void Read(ReadOnlySpan<SampleRequest> requests);

    internal virtual void Close() { }
}

internal readonly record struct SampleRequest(Channel Channel, long FirstSample, Memory<float> Destination);
