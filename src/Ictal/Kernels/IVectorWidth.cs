using System.Numerics;
using System.Runtime.Intrinsics;

namespace Ictal.Kernels;

/// <summary>Lets one kernel run at either width, since <see cref="Vector{T}"/> stops at 256 bits unless the environment says otherwise.</summary>
internal interface IVectorWidth<TVector>
    where TVector : struct
{
    static abstract int Count { get; }

    static abstract TVector Broadcast(float value);

    /// <summary>Does not check bounds.</summary>
    static abstract TVector Load(ref float source, int offset);

    static abstract TVector MultiplyAdd(TVector a, TVector b, TVector addend);
}

internal readonly struct PortableWidth : IVectorWidth<Vector<float>>
{
    public static int Count => Vector<float>.Count;

    public static Vector<float> Broadcast(float value) => new(value);

    public static Vector<float> Load(ref float source, int offset) => Vector.LoadUnsafe(ref source, (uint)offset);

    public static Vector<float> MultiplyAdd(Vector<float> a, Vector<float> b, Vector<float> addend) =>
        Vector.MultiplyAddEstimate(a, b, addend);
}

internal readonly struct Width512 : IVectorWidth<Vector512<float>>
{
    public static int Count => Vector512<float>.Count;

    public static Vector512<float> Broadcast(float value) => Vector512.Create(value);

    public static Vector512<float> Load(ref float source, int offset) => Vector512.LoadUnsafe(ref source, (uint)offset);

    public static Vector512<float> MultiplyAdd(Vector512<float> a, Vector512<float> b, Vector512<float> addend) =>
        Vector512.MultiplyAddEstimate(a, b, addend);
}
