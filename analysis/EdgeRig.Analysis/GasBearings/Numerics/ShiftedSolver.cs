using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Four = System.Runtime.Intrinsics.Vector256<double>;

namespace EdgeRig.Analysis.GasBearings.Numerics;

/// <summary>Solves (stencil + shift x weights) x = b for a real or an imaginary shift, closely enough for an iteration to finish the job.</summary>
/// <remarks>At an ultrasonic shift the gas has no time to move round the bore, so each line along it is solved alone. Otherwise the rings are factorised.</remarks>
internal sealed class ShiftedSolver(int around, int rings, double[] weights)
{
    private readonly double[] _spare = new double[around * rings];
    private RingSolver? _rings;
    private double[] _pivotReal = [], _pivotImaginary = [], _near = [], _far = [];
    private double _shift;

    public bool SolvesLinesAlone { get; private set; }

    public void Factor(Stencil stencil, Complex shift, CancellationToken cancelled)
    {
        _shift = shift.Real + shift.Imaginary;
        // A ring's cost grows so fast with its size that on a fine grid it pays to iterate more on the lines instead.
        double weak = shift.Imaginary > 0 ? Math.Clamp(around / 100.0, 0.3, 1.5) : 0.3;
        SolvesLinesAlone = _shift > 0 && stencil.RingCoupling(weights) < weak * _shift;
        if (SolvesLinesAlone)
        {
            FactorLines(stencil, shift);
        }
        else
        {
            (_rings ??= new RingSolver(around, rings)).Factor(stencil, _shift, weights, cancelled);
        }
    }

    /// <summary>For a real shift: the values at the start of the array.</summary>
    public void Solve(double[] values)
    {
        if (SolvesLinesAlone)
        {
            SolveLines(values, 0, _spare, 0);
        }
        else
        {
            _rings?.Solve(values, 0);
        }
    }

    /// <summary>For an imaginary shift: the real and the imaginary parts, which start at these offsets.</summary>
    public void Solve(double[] values, int real, int imaginary)
    {
        if (SolvesLinesAlone)
        {
            SolveLines(values, real, values, imaginary);
            return;
        }
        // Two real solves stand in for the complex one, and leave at most half of the error: Axelsson's square-block preconditioner.
        Lanes.AddScaled(values, real, 1, values, imaginary, weights.Length);
        _rings?.Solve(values, real);
        Lanes.AddWeighted(values, imaginary, -_shift, weights, values, real);
        _rings?.Solve(values, imaginary);
        Lanes.AddScaled(values, real, -1, values, imaginary, weights.Length);
    }

    /// <summary>Thomas's algorithm on four lines at once. It keeps the pivots' reciprocals.</summary>
    [MethodImpl(Lanes.Hot)]
    private void FactorLines(Stencil stencil, Complex shift)
    {
        if (_near.Length == 0)
        {
            (_pivotReal, _pivotImaginary, _near, _far) = (new double[weights.Length], new double[weights.Length], new double[weights.Length], new double[weights.Length]);
        }
        stencil.Near.CopyTo(_near, 0);
        stencil.Far.CopyTo(_far, 0);
        for (int n = 0; n < weights.Length; n += Lanes.Count)
        {
            (Four real, Four imaginary) = (stencil.Centre.At(n) + (shift.Real * weights.At(n)), shift.Imaginary * weights.At(n));
            if (n >= around)
            {
                Four tie = _near.At(n) * _far.At(n - around);
                (real, imaginary) = (real - (tie * _pivotReal.At(n - around)), imaginary - (tie * _pivotImaginary.At(n - around)));
            }
            Four scale = Vector256.Create(1.0) / ((real * real) + (imaginary * imaginary));
            _pivotReal.Put(n, scale * real);
            _pivotImaginary.Put(n, -scale * imaginary);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void SolveLines(double[] reals, int real, double[] imaginaries, int imaginary)
    {
        (double[] pivotReal, double[] pivotImaginary, double[] near, double[] far, int step) = (_pivotReal, _pivotImaginary, _near, _far, around);
        for (int n = 0; n < near.Length; n += Lanes.Count)
        {
            (Four x, Four y) = (reals.At(real + n), imaginaries.At(imaginary + n));
            if (n >= step)
            {
                (x, y) = (x - (near.At(n) * reals.At(real + n - step)), y - (near.At(n) * imaginaries.At(imaginary + n - step)));
            }
            reals.Put(real + n, (pivotReal.At(n) * x) - (pivotImaginary.At(n) * y));
            imaginaries.Put(imaginary + n, (pivotReal.At(n) * y) + (pivotImaginary.At(n) * x));
        }
        for (int n = near.Length - step - Lanes.Count; n >= 0; n -= Lanes.Count)
        {
            (Four x, Four y) = (far.At(n) * reals.At(real + n + step), far.At(n) * imaginaries.At(imaginary + n + step));
            reals.Put(real + n, reals.At(real + n) - (pivotReal.At(n) * x) + (pivotImaginary.At(n) * y));
            imaginaries.Put(imaginary + n, imaginaries.At(imaginary + n) - (pivotReal.At(n) * y) - (pivotImaginary.At(n) * x));
        }
    }
}
