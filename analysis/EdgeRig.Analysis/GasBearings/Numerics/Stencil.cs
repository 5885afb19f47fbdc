using System.Runtime.CompilerServices;
using Four = System.Runtime.Intrinsics.Vector256<double>;

namespace EdgeRig.Analysis.GasBearings.Numerics;

/// <summary>A five-point matrix on rings of nodes: each node is tied to its two neighbours round the ring, and to the rings on either side.</summary>
internal sealed class Stencil(int around, int rings)
{
    public int Around => around;

    public int Rings => rings;

    public double[] Centre { get; } = new double[around * rings];

    public double[] Ahead { get; } = new double[around * rings];

    public double[] Behind { get; } = new double[around * rings];

    /// <summary>To the ring before.</summary>
    public double[] Near { get; } = new double[around * rings];

    /// <summary>To the ring after.</summary>
    public double[] Far { get; } = new double[around * rings];

    public void SetToMeanOf(Stencil[] stencils)
    {
        void Mean(Func<Stencil, double[]> part)
        {
            Array.Clear(part(this));
            foreach (Stencil stencil in stencils)
            {
                Lanes.AddScaled(part(this), 1.0 / stencils.Length, part(stencil));
            }
        }
        Mean(stencil => stencil.Centre);
        Mean(stencil => stencil.Ahead);
        Mean(stencil => stencil.Behind);
        Mean(stencil => stencil.Near);
        Mean(stencil => stencil.Far);
    }

    /// <summary>The strongest tie round a ring, over its node's weight. A shift well above this leaves the lines along the bore independent.</summary>
    [MethodImpl(Lanes.Hot)]
    public double RingCoupling(double[] weights)
    {
        double most = 0;
        for (int n = 0; n < weights.Length; n++)
        {
            double tie = Math.Abs(Ahead[n]) + Math.Abs(Behind[n]);
            most = tie > most * weights[n] ? tie / weights[n] : most;
        }
        return most;
    }

    /// <param name="padded">The values, with a ring of zeros before and after.</param>
    [MethodImpl(Lanes.Hot)]
    public void Apply(double[] padded, double[] product)
    {
        (double[] centre, double[] ahead, double[] behind, double[] near, double[] far, int count) = (Centre, Ahead, Behind, Near, Far, around);
        for (int ring = count; ring <= centre.Length; ring += count)
        {
            for (int i = 0; i < count; i += Lanes.Count)
            {
                int n = ring - count + i;
                Four round = Lanes.Fma(ahead.At(n), padded.Ahead(ring, i, count), behind.At(n) * padded.Behind(ring, i, count));
                Four along = Lanes.Fma(near.At(n), padded.At(n), far.At(n) * padded.At(ring + count + i));
                product.Put(n, Lanes.Fma(centre.At(n), padded.At(ring + i), round + along));
            }
        }
    }
}
