using System.Numerics.Tensors;
using Ictal.Kernels;
using Ictal.Signals;

namespace Ictal.Features;

/// <summary>
/// Each window feature in four views: now, its mean and its variance over the seconds around, and its rise above the running
/// baseline. Means are over the usable seconds that exist, never over padding, so they do not drift as a file begins.
/// </summary>
internal sealed class ContextFeatures(WindowFeatures windows, int meanReach, int spreadReach, Context baseline)
{
    private const int RecentReach = 2;

    private static readonly string[] Views = ["now", "mean", "variance", "rise"];

    public IReadOnlyList<string> Names { get; } = [.. windows.Names.SelectMany(name => Views.Select(view => $"{name}:{view}"))];

    public Context Context { get; } =
        new(
            windows.Reach + new[] { RecentReach, meanReach, spreadReach, baseline.Before }.Max(),
            windows.Reach + new[] { RecentReach, meanReach, spreadReach, baseline.After }.Max()
        );

    /// <summary>The row length of the table for so many seconds.</summary>
    public static int Pitch(int seconds) => Lanes.RoundUp(seconds) | Lanes.Count; // An odd number of vectors spreads rows over the cache.

    /// <summary>Fills a row a feature and a column for each second of the signal that has its whole <see cref="Context"/>.</summary>
    public void Write(CleanSignal signal, Span<float> table)
    {
        int pitch = table.Length / Names.Count,
            first = Context.Before - windows.Reach;
        int length = Pitch(pitch + first + Context.After - windows.Reach);
        using var windowTable = new Rented<float>(windows.Names.Count * length);
        windows.Write(signal, windowTable.Span);

        var usable = signal.Usable[windows.Reach..^windows.Reach];
        var recent = new MovingMean(usable, first, pitch, new(RecentReach, RecentReach));
        var mean = new MovingMean(usable, first, pitch, new(meanReach, meanReach));
        var spread = new MovingMean(usable, first, pitch, new(spreadReach, spreadReach));
        var background = new MovingMean(usable, first, pitch, baseline);
        using var scratch = new Rented<float>(2 * length + pitch);
        Span<float> sums = scratch.Span[..length],
            squares = scratch.Span.Slice(length, length),
            other = scratch.Span[(2 * length)..];
        for (int f = 0; f < windows.Names.Count; f++)
        {
            var values = windowTable.Span.Slice(f * length, length);
            var views = table[(Views.Length * f * pitch)..];
            Span<float> variance = views.Slice(2 * pitch, pitch),
                rise = views.Slice(3 * pitch, pitch);
            values.Slice(first, pitch).CopyTo(views);
            mean.Apply(values, views.Slice(pitch, pitch), sums);

            TensorPrimitives.Multiply(values, values, squares);
            spread.Apply(squares, variance, sums);
            spread.Apply(values, other, sums);
            TensorPrimitives.Multiply(other, other, other);
            TensorPrimitives.Subtract(variance, other, variance);

            recent.Apply(values, rise, sums);
            background.Apply(values, other, sums);
            TensorPrimitives.Subtract(rise, other, rise);
        }
    }
}
