using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Four = System.Runtime.Intrinsics.Vector256<double>;

namespace EdgeRig.Analysis.GasBearings.Numerics;

/// <summary>Four doubles at a time. Loads and stores are unchecked: every ring of a grid holds a multiple of four nodes.</summary>
internal static class Lanes
{
    public const int Count = 4;

    /// <summary>For the inner loops, which a short job would otherwise finish before the runtime had optimised them.</summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    [MethodImpl(Inline)]
    public static Four At(this double[] values, int index) => Vector256.LoadUnsafe(ref MemoryMarshal.GetArrayDataReference(values), (nuint)index);

    [MethodImpl(Inline)]
    public static void Put(this double[] values, int index, Four four) => four.StoreUnsafe(ref MemoryMarshal.GetArrayDataReference(values), (nuint)index);

    /// <summary>The next nodes round a ring. The array must hold another ring after this one.</summary>
    [MethodImpl(Inline)]
    public static Four Ahead(this double[] values, int ring, int i, int around) =>
        i + Count < around ? values.At(ring + i + 1) : values.At(ring + i + 1).WithElement(Count - 1, values[ring]);

    /// <summary>The previous nodes round a ring. The array must hold another ring before this one.</summary>
    [MethodImpl(Inline)]
    public static Four Behind(this double[] values, int ring, int i, int around) =>
        i > 0 ? values.At(ring + i - 1) : values.At(ring - 1).WithElement(0, values[ring + around - 1]);

    /// <summary>a b + c, fused where the processor can.</summary>
    [MethodImpl(Inline)]
    public static Four Fma(Four a, Four b, Four c) => Vector256.MultiplyAddEstimate(a, b, c);

    [MethodImpl(Hot)]
    public static void AddScaled(double[] target, int to, double factor, double[] source, int from, int count)
    {
        Four times = Vector256.Create(factor);
        for (int n = 0; n < count; n += Count)
        {
            target.Put(to + n, Fma(times, source.At(from + n), target.At(to + n)));
        }
    }

    public static void AddScaled(double[] target, double factor, double[] source) => AddScaled(target, 0, factor, source, 0, Math.Min(target.Length, source.Length));

    /// <summary>Adds factor x weights x source, for as many values as there are weights.</summary>
    [MethodImpl(Hot)]
    public static void AddWeighted(double[] target, int to, double factor, double[] weights, double[] source, int from)
    {
        for (int n = 0; n < weights.Length; n += Count)
        {
            target.Put(to + n, Fma(factor * weights.At(n), source.At(from + n), target.At(to + n)));
        }
    }

    [MethodImpl(Hot)]
    public static void Scale(double[] values, double factor)
    {
        for (int n = 0; n < values.Length; n += Count)
        {
            values.Put(n, factor * values.At(n));
        }
    }

    [MethodImpl(Hot)]
    public static double Dot(double[] a, double[] b)
    {
        (Four sum, Four other) = (Four.Zero, Four.Zero);
        for (int n = 0, count = Math.Min(a.Length, b.Length); n < count; n += Count)
        {
            // Two sums take turns, so that neither waits for the last addition.
            (sum, other) = (other, Fma(a.At(n), b.At(n), sum));
        }
        return Vector256.Sum(sum + other);
    }

    /// <summary>The largest magnitude, or NaN if there is one.</summary>
    [MethodImpl(Hot)]
    public static double Largest(double[] values)
    {
        (Four most, Four sum) = (Four.Zero, Four.Zero);
        for (int n = 0; n < values.Length; n += Count)
        {
            (most, sum) = (Vector256.MaxNative(most, Vector256.Abs(values.At(n))), sum + values.At(n));
        }
        return Math.Max(Math.Max(most[0], most[1]), Math.Max(most[2], most[3])) + (0 * Vector256.Sum(sum));
    }
}
