using System.Numerics;
using System.Runtime.CompilerServices;

namespace Ictal.Features;

/// <summary>Writes one feature after another, for a vector's worth of seconds, into a table with a row a feature.</summary>
internal ref struct FeatureWriter(Span<float> table, int pitch)
{
    /// <summary>Keeps a silent window's logarithms and ratios finite, far below any real signal in any unit.</summary>
    public const float Tiny = 1e-30f;

    private readonly Span<float> _table = table;
    private int _next;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Vector<float> value) => value.CopyTo(_table[(_next++ * pitch)..]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddLog(Vector<float> value) => Add(Vector.Log(value + new Vector<float>(Tiny)));
}
