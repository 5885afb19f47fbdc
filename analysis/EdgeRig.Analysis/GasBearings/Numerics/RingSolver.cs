using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Four = System.Runtime.Intrinsics.Vector256<double>;

namespace EdgeRig.Analysis.GasBearings.Numerics;

/// <summary>Solves (stencil + shift x weights) x = b exactly, by block elimination from ring to ring.</summary>
/// <remarks>
/// With a whole ring as the block, the periodic corner falls inside it and the ties between blocks are diagonal. So a factorisation is one
/// dense inverse for each ring, 2 around^3 operations, and a solve is two dense products. Diffusion keeps the blocks definite, so there is no pivoting.
/// </remarks>
internal sealed class RingSolver(int around, int rings)
{
    // Transposed, so that a product adds whole rows.
    private readonly double[][] _inverses = [.. Enumerable.Range(0, rings).Select(_ => new double[around * around])];
    private readonly double[] _near = new double[around * rings], _far = new double[around * rings], _right = new double[around];

    [MethodImpl(Lanes.Hot)]
    public void Factor(Stencil stencil, double shift, double[] weights, CancellationToken cancelled)
    {
        stencil.Near.CopyTo(_near, 0);
        stencil.Far.CopyTo(_far, 0);
        int count = around;
        for (int ring = 0; ring < rings; ring++)
        {
            cancelled.ThrowIfCancellationRequested();
            double[] block = _inverses[ring], before = _inverses[Math.Max(ring - 1, 0)], near = _near;
            int first = ring * count;
            for (int row = 0; row < count; row++)
            {
                Four far = Vector256.Create(ring == 0 ? 0 : -_far[first - count + row]);
                for (int i = 0; i < count; i += Lanes.Count)
                {
                    block.Put((row * count) + i, ring == 0 ? Four.Zero : far * before.At((row * count) + i) * near.At(first + i));
                }
            }
            for (int i = 0; i < count; i++)
            {
                block[(i * count) + i] += stencil.Centre[first + i] + (shift * weights[first + i]);
                block[((i + 1 == count ? 0 : i + 1) * count) + i] += stencil.Ahead[first + i];
                block[((i == 0 ? count - 1 : i - 1) * count) + i] += stencil.Behind[first + i];
            }
            Invert(block, count);
        }
    }

    /// <summary>Replaces the right-hand side that starts at <paramref name="offset"/> with the solution.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Solve(double[] values, int offset)
    {
        (double[] right, int count) = (_right, around);
        for (int ring = 0; ring < rings; ring++)
        {
            int first = ring * count, at = offset + first;
            for (int i = 0; i < count; i += Lanes.Count)
            {
                right.Put(i, ring == 0 ? values.At(at + i) : values.At(at + i) - (_near.At(first + i) * values.At(at - count + i)));
                values.Put(at + i, Four.Zero);
            }
            AddProduct(_inverses[ring], right, values, at);
        }
        for (int ring = rings - 2; ring >= 0; ring--)
        {
            int first = ring * count, at = offset + first;
            for (int i = 0; i < count; i += Lanes.Count)
            {
                right.Put(i, -_far.At(first + i) * values.At(at + count + i));
            }
            AddProduct(_inverses[ring], right, values, at);
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static void AddProduct(double[] inverse, double[] right, double[] target, int to)
    {
        for (int row = 0; row < right.Length; row += Lanes.Count)
        {
            AddFourRows(target, to, right.At(row), inverse, row * right.Length, right.Length);
        }
    }

    /// <summary>Gauss-Jordan in place, four pivots at a time, so that each row is loaded and stored once for four updates.</summary>
    [MethodImpl(Lanes.Hot)]
    private static void Invert(double[] block, int count)
    {
        for (int panel = 0; panel < count; panel += Lanes.Count)
        {
            ReducePanel(block, count, panel);
            for (int row = 0; row < count; row++)
            {
                if (row < panel || row >= panel + Lanes.Count)
                {
                    Four factors = -block.At((row * count) + panel);
                    block.Put((row * count) + panel, Four.Zero);
                    AddFourRows(block, row * count, factors, block, panel * count, count);
                }
            }
        }
    }

    /// <summary>Inverts the panel's 4 x 4 pivot block, and multiplies the rest of its four rows by that inverse.</summary>
    [MethodImpl(Lanes.Inline)]
    private static void ReducePanel(double[] block, int count, int panel)
    {
        int top = panel * count, corner = top + panel;
        (Four a, Four b, Four c, Four d) = (block.At(corner), block.At(corner + count), block.At(corner + (2 * count)), block.At(corner + (3 * count)));
        (Four ia, Four ib, Four ic, Four id) = (Vector256.Create(1.0, 0, 0, 0), Vector256.Create(0, 1.0, 0, 0), Vector256.Create(0, 0, 1.0, 0), Vector256.Create(0, 0, 0, 1.0));
        for (int pivot = 0; pivot < Lanes.Count; pivot++)
        {
            // The pivot row moves to the back, so that after four turns the rows are in order again.
            double scale = 1 / a[pivot], fb = b[pivot], fc = c[pivot], fd = d[pivot];
            (Four row, Four inverse) = (scale * a, scale * ia);
            (a, b, c, d) = (b - (fb * row), c - (fc * row), d - (fd * row), row);
            (ia, ib, ic, id) = (ib - (fb * inverse), ic - (fc * inverse), id - (fd * inverse), inverse);
        }
        for (int at = top; at < top + count; at += Lanes.Count)
        {
            (a, b, c, d) = (block.At(at), block.At(at + count), block.At(at + (2 * count)), block.At(at + (3 * count)));
            block.Put(at, at == corner ? ia : Mix(ia, a, b, c, d));
            block.Put(at + count, at == corner ? ib : Mix(ib, a, b, c, d));
            block.Put(at + (2 * count), at == corner ? ic : Mix(ic, a, b, c, d));
            block.Put(at + (3 * count), at == corner ? id : Mix(id, a, b, c, d));
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static Four Mix(Four shares, Four a, Four b, Four c, Four d) => (shares[0] * a) + (shares[1] * b) + (shares[2] * c) + (shares[3] * d);

    [MethodImpl(Lanes.Inline)]
    private static void AddFourRows(double[] target, int to, Four factors, double[] rows, int from, int count)
    {
        (Four a, Four b, Four c, Four d) = (Vector256.Create(factors[0]), Vector256.Create(factors[1]), Vector256.Create(factors[2]), Vector256.Create(factors[3]));
        (int second, int third, int fourth) = (from + count, from + (2 * count), from + (3 * count));
        for (int i = 0; i < count; i += Lanes.Count)
        {
            Four sum = Lanes.Fma(a, rows.At(from + i), Lanes.Fma(b, rows.At(second + i), Lanes.Fma(c, rows.At(third + i), d * rows.At(fourth + i))));
            target.Put(to + i, target.At(to + i) + sum);
        }
    }
}
