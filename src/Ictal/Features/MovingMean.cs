using System.Numerics.Tensors;
using Ictal.Kernels;
using Ictal.Signals;

namespace Ictal.Features;

/// <summary>The mean over the usable seconds around each second. Unusable seconds must hold zero.</summary>
internal sealed class MovingMean
{
    private readonly float[] _weights;
    private readonly int _start,
        _width;

    /// <param name="usable">Which seconds count.</param>
    /// <param name="first">The first second to give a mean for.</param>
    /// <param name="count">How many to give.</param>
    /// <param name="reach">The seconds either side that a mean takes in.</param>
    public MovingMean(ReadOnlySpan<bool> usable, int first, int count, Context reach)
    {
        (_start, _width, _weights) = (first - reach.Before, reach.Before + reach.After + 1, new float[count]);
        int present = usable.Slice(_start, _width - 1).Count(true);
        for (int i = 0, last = _start + _width - 1; i < count && last < usable.Length; i++, last++)
        {
            present += usable[last] ? 1 : 0;
            _weights[i] = 1f / Math.Max(1, present);
            present -= usable[_start + i] ? 1 : 0;
        }
    }

    public void Apply(ReadOnlySpan<float> values, Span<float> means, Span<float> scratch)
    {
        MovingSum.Apply(values[_start..], _width, means, scratch);
        TensorPrimitives.Multiply(means, _weights, means);
    }
}
