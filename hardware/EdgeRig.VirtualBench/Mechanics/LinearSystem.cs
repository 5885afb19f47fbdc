using System.Numerics;
using Matrix = MathNet.Numerics.LinearAlgebra.Matrix<double>;

namespace EdgeRig.VirtualBench.Mechanics;

/// <summary>dx/dt = A x + b u, stepped exactly for an input that runs straight from step to step, so no stiffness can make it unstable.</summary>
/// <remarks>An input held over each step would leave a ripple in the coil's current, which reads as 0.2 us of delay in an acceleration.</remarks>
internal sealed class LinearSystem
{
    private const int TaylorTerms = 16;

    private readonly int _order, _stride;
    private readonly double[] _columns;
    private double[] _state, _next;
    private double _input;

    /// <param name="slopes">One row for each state: A, and then b as the last column.</param>
    public LinearSystem(Matrix slopes, double stepS)
    {
        _order = slopes.RowCount;
        _stride = (_order + 1 + Vector<double>.Count) / Vector<double>.Count * Vector<double>.Count;
        (_state, _next, _columns) = (new double[_stride], new double[_stride], new double[_stride * (_order + 2)]);

        // With the input and its change over a step as two more states, one exponential gives all that is needed.
        Matrix whole = Matrix.Build.Dense(_order + 2, _order + 2);
        whole.SetSubMatrix(0, 0, slopes * stepS);
        whole[_order, _order + 1] = 1;
        Matrix step = Exponential(whole);
        for (int column = 0; column < _order + 2; column++)
        {
            step.Column(column, 0, _order).ToArray().CopyTo(_columns, column * _stride);
        }
    }

    public void Step(double input)
    {
        (_state[_order], _state[_order + 1], _input) = (_input, input - _input, input);
        for (int row = 0; row < _stride; row += Vector<double>.Count)
        {
            Vector<double> sum = Vector<double>.Zero;
            for (int column = 0; column < _order + 2; column++)
            {
                sum += new Vector<double>(_columns, (column * _stride) + row) * _state[column];
            }
            // A state that decays for ever would reach subnormal numbers, which are a hundred times slower.
            Vector.ConditionalSelect(Vector.GreaterThan(Vector.Abs(sum), new Vector<double>(1e-100)), sum, Vector<double>.Zero).CopyTo(_next, row);
        }
        (_state, _next) = (_next, _state);
    }

    /// <summary>The weighted sum of the states.</summary>
    public double Output(double[] weights)
    {
        double sum = 0;
        for (int state = 0; state < _order; state++)
        {
            sum += weights[state] * _state[state];
        }
        return sum;
    }

    // Scaling and squaring, on exp(M) - I so that the slow modes keep their digits beside the fast ones.
    private static Matrix Exponential(Matrix matrix)
    {
        int squarings = Math.Max(0, (int)Math.Ceiling(Math.Log2(matrix.InfinityNorm())) + 1);
        Matrix scaled = matrix / Math.Pow(2, squarings), term = scaled, change = scaled;
        for (int power = 2; power <= TaylorTerms; power++)
        {
            term = term * scaled / power;
            change += term;
        }
        for (int squaring = 0; squaring < squarings; squaring++)
        {
            change = (2 * change) + (change * change);
        }
        return change + Matrix.Build.DenseIdentity(matrix.RowCount);
    }
}
