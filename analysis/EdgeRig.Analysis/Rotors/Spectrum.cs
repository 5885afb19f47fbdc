using System.Numerics;
using System.Runtime.CompilerServices;
using EdgeRig.Analysis.GasBearings;
using EdgeRig.Analysis.GasBearings.Numerics;

namespace EdgeRig.Analysis.Rotors;

/// <summary>The eigenvalues of a small real matrix: balancing, reduction to Hessenberg form, and Francis's double-shift QR.</summary>
/// <remarks>Math.NET always forms the eigenvectors as well, and does not balance. A rotor's matrix spans ten orders of magnitude, and a search solves thousands.</remarks>
internal static class Spectrum
{
    private const double Rounding = 2.3e-16;

    /// <summary>Of each conjugate pair, the one above the real axis. The matrix, by rows, is overwritten.</summary>
    [MethodImpl(Lanes.Hot)]
    public static List<Complex> Of(double[][] matrix)
    {
        Balance(matrix);
        ReduceToHessenberg(matrix);
        var values = new List<Complex>(matrix.Length);
        for (int last = matrix.Length - 1, sweeps = 0; last >= 0;)
        {
            int first = last;
            while (first > 0 && !(Math.Abs(matrix[first][first - 1]) <= Rounding * (Math.Abs(matrix[first][first]) + Math.Abs(matrix[first - 1][first - 1]))))
            {
                first--;
            }
            if (first >= last - 1)
            {
                AddBlock(values, matrix, first, last);
                (last, sweeps) = (first - 1, 0);
            }
            else
            {
                Sweep(matrix, first, last, ++sweeps > 300 ? throw FilmSolver.Failed("the rotor's modes") : sweeps % 10 == 0);
            }
        }
        return values;
    }

    private static void AddBlock(List<Complex> values, double[][] matrix, int first, int last)
    {
        if (first == last)
        {
            values.Add(matrix[last][last]);
            return;
        }
        (double a, double d, double cross) = (matrix[first][first], matrix[last][last], matrix[first][last] * matrix[last][first]);
        double half = (a - d) / 2, square = (half * half) + cross, away = half + Math.CopySign(Math.Sqrt(Math.Abs(square)), half);
        values.AddRange(square < 0 ? [new Complex(d + half, Math.Sqrt(-square))] : [d + away, away == 0 ? d : d - (cross / away)]);
    }

    /// <summary>Scales by powers of two, until each row is about as large as its column.</summary>
    [MethodImpl(Lanes.Hot)]
    private static void Balance(double[][] matrix)
    {
        for (int pass = 0, changes = 1; changes > 0 && pass < 20; pass++)
        {
            changes = 0;
            for (int i = 0; i < matrix.Length; i++)
            {
                (double[] row, double across, double down) = (matrix[i], 0, 0);
                for (int j = 0; j < row.Length; j++)
                {
                    (across, down) = j == i ? (across, down) : (across + Math.Abs(row[j]), down + Math.Abs(matrix[j][i]));
                }
                if (double.IsNormal(across / down) && Math.ScaleB(1, Math.ILogB(across / down) / 2) is var scale and not 1)
                {
                    changes++;
                    for (int j = 0; j < row.Length; j++)
                    {
                        row[j] *= 1 / scale;
                        matrix[j][i] *= scale;
                    }
                }
            }
        }
    }

    /// <summary>By Gaussian elimination with pivoting, applied from both sides.</summary>
    [MethodImpl(Lanes.Hot)]
    private static void ReduceToHessenberg(double[][] matrix)
    {
        Span<double> factors = stackalloc double[matrix.Length];
        for (int column = 0, top = 1; top < matrix.Length - 1; column++, top++)
        {
            int best = top;
            for (int i = top + 1; i < matrix.Length; i++)
            {
                best = Math.Abs(matrix[i][column]) > Math.Abs(matrix[best][column]) ? i : best;
            }
            (matrix[top], matrix[best]) = (matrix[best], matrix[top]);
            double[] pivot = matrix[top];
            for (int i = top + 1; i < matrix.Length; i++)
            {
                double[] row = matrix[i];
                double factor = factors[i] = pivot[column] == 0 ? 0 : row[column] / pivot[column];
                row[column] = 0;
                for (int j = top; j < row.Length; j++)
                {
                    row[j] -= factor * pivot[j];
                }
            }
            foreach (double[] row in matrix)
            {
                (double sum, row[best]) = (row[best], row[top]);
                for (int j = top + 1; j < row.Length; j++)
                {
                    sum += factors[j] * row[j];
                }
                row[top] = sum;
            }
        }
    }

    /// <summary>Chases the bulge of one pair of shifts down a block, with a reflection of three rows at each step.</summary>
    /// <param name="stuck">Takes other shifts than the corner's eigenvalues, to break a cycle.</param>
    [MethodImpl(Lanes.Hot)]
    private static void Sweep(double[][] h, int first, int last, bool stuck)
    {
        double kick = h[last][last] + Math.Abs(h[last][last - 1]) + Math.Abs(h[last - 1][last - 2]), lead = h[first][first];
        (double a, double d, double cross) = stuck ? (kick, kick, 0) : (h[last - 1][last - 1], h[last][last], h[last - 1][last] * h[last][last - 1]);
        double x = ((((lead - a) * (lead - d)) - cross) / h[first + 1][first]) + h[first][first + 1];
        (double y, double z) = (lead - a + (h[first + 1][first + 1] - d), h[first + 2][first + 1]);
        for (int k = first; k < last; k++)
        {
            // At the last step only two rows are left, and z is zero.
            int third = Math.Min(k + 2, last);
            (double[] upper, double[] middle, double[] lower) = (h[k], h[k + 1], h[third]);
            if (k > first)
            {
                (x, y, z) = (upper[k - 1], middle[k - 1], k + 2 > last ? 0 : lower[k - 1]);
            }
            double length = Math.CopySign(Math.Sqrt((x * x) + (y * y) + (z * z)), x);
            if (length == 0)
            {
                continue;
            }
            if (k > first)
            {
                (upper[k - 1], middle[k - 1], lower[k - 1]) = (-length, 0, 0);
            }
            (double v, double w, double scale) = (y / (x + length), z / (x + length), (x + length) / length);
            for (int j = k; j <= last; j++)
            {
                double share = scale * (upper[j] + (v * middle[j]) + (w * lower[j]));
                upper[j] -= share;
                lower[j] -= share * w;
                middle[j] -= share * v;
            }
            for (int i = first, end = Math.Min(k + 3, last); i <= end; i++)
            {
                double[] row = h[i];
                double share = scale * (row[k] + (v * row[k + 1]) + (w * row[third]));
                row[k] -= share;
                row[third] -= share * w;
                row[k + 1] -= share * v;
            }
        }
    }
}
