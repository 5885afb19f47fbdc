using System.Numerics;

namespace EdgeRig.Analysis.Dampers.Film;

/// <summary>Oscillating laminar flow per unit width and unit pressure gradient, times the viscosity: m^3.</summary>
/// <remarks>Each takes the inertia W rho / mu, in 1/m^2, for a flow that goes as exp(i W t).</remarks>
internal static class Womersley
{
    /// <summary>Between two wide plates.</summary>
    public static Complex Slot(double gap, double inertia)
    {
        var u2 = new Complex(0, inertia * gap * gap / 4);
        if (Math.Abs(u2.Imaginary) < 0.01)
        {
            return gap * gap * gap / 12 * (1 + (u2 * (-0.4 + (u2 * ((17.0 / 105) + (u2 * ((-62.0 / 945) + (u2 * 1382.0 / 51975))))))));
        }
        Complex u = Root(u2);
        return gap * gap * gap / 4 * (u - Tanh(u)) / (u * u2);
    }

    /// <summary>Along a rectangular duct, per unit of its width: a slot less the drag of its side walls.</summary>
    public static Complex Duct(double depth, double width, double inertia)
    {
        // The series runs across the shorter side, where its tanh soon reaches 1.
        const int LastTerm = 7;
        (double near, double far) = (Math.Min(depth, width), Math.Max(depth, width));
        Complex sum = 0;
        for (int j = 1; j <= LastTerm; j += 2)
        {
            var square = new Complex(Squared(j * Math.PI / near), inertia);
            Complex lambda = Root(square);
            sum += Tanh(lambda * (far / 2)) / (j * j * square * lambda);
        }
        // The other terms, as the midpoint rule's integral with its first correction (Euler and Maclaurin).
        const double From = LastTerm + 1;
        double wave = From * Math.PI / near;
        Complex last2 = new(wave * wave, inertia), last = Root(last2);
        sum += (0.5 / (From * last * (last + wave) * (last + wave))) - ((2 + (3 * wave * wave / last2)) / (12 * From * From * From * last2 * last));
        return ((far * Slot(near, inertia)) - (16 * near / (Math.PI * Math.PI) * sum)) / width;
    }

    private static double Squared(double value) => value * value;

    /// <summary>For a real part of 0 or more, without the library's guards against overflow.</summary>
    private static Complex Root(Complex value)
    {
        double real = Math.Sqrt((Math.Sqrt(Squared(value.Real) + Squared(value.Imaginary)) + value.Real) / 2);
        return new(real, value.Imaginary / (2 * real));
    }

    /// <summary>For a positive real part.</summary>
    private static Complex Tanh(Complex value)
    {
        if (value.Real > 12)
        {
            return 1;
        }
        Complex decay = Complex.Exp(-2 * value);
        return (1 - decay) / (1 + decay);
    }
}
