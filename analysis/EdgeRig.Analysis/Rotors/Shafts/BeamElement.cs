using MathNet.Numerics.Integration;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeRig.Analysis.Rotors.Shafts;

/// <summary>A two-node beam whose shapes solve the static problem, shear included. Its unknowns are each end's deflection and tilt.</summary>
internal static class BeamElement
{
    private static readonly GaussLegendreRule Rule = new(0, 1, 4);

    public static double Area(ShaftSection section) => Math.PI / 4 * (Math.Pow(section.OuterDiameterM, 2) - Math.Pow(section.InnerDiameterM, 2));

    /// <summary>The inertia is that of forward whirl at the shaft's own speed, in which a section acts with its diametral less its polar inertia.</summary>
    public static (Matrix<double> Stiffness, Matrix<double> Inertia) Of(Shaft shaft, ShaftSection section, double l)
    {
        double area = Area(section), second = Math.PI / 64 * (Math.Pow(section.OuterDiameterM, 4) - Math.Pow(section.InnerDiameterM, 4));
        bool thick = shaft.Beam == BeamTheory.Timoshenko;
        double phi = thick ? 24 * (1 + shaft.PoissonRatio) * second / (ShearFactor(section, shaft.PoissonRatio) * area * l * l) : 0;
        Matrix<double> stiffness = shaft.ModulusPa * second / ((1 + phi) * l * l * l) * Matrix<double>.Build.DenseOfArray(new[,]
        {
            { 12, 6 * l, -12, 6 * l },
            { 6 * l, (4 + phi) * l * l, -6 * l, (2 - phi) * l * l },
            { -12, -6 * l, 12, -6 * l },
            { 6 * l, (2 - phi) * l * l, -6 * l, (4 + phi) * l * l },
        });
        Matrix<double> inertia = Matrix<double>.Build.Dense(4, 4);
        foreach ((double x, double weight) in Rule.Abscissas.Zip(Rule.Weights))
        {
            double y = 1 - x, rise = (x * x * (3 - (2 * x))) + (phi * x);
            Vector<double> deflection = Vector<double>.Build.Dense([1 + phi - rise, l * x * y * (y + (phi / 2)), rise, -l * x * y * (x + (phi / 2))]) / (1 + phi);
            Vector<double> tilt = Vector<double>.Build.Dense([-6 * x * y / l, y * (1 - (3 * x) + phi), 6 * x * y / l, x * ((3 * x) - 2 + phi)]) / (1 + phi);
            inertia += weight * l * shaft.DensityKgPerM3 * ((area * deflection.OuterProduct(deflection)) - ((thick ? second : 0) * tilt.OuterProduct(tilt)));
        }
        return (stiffness, inertia);
    }

    /// <summary>Cowper's (1966), for a tube.</summary>
    private static double ShearFactor(ShaftSection section, double poisson)
    {
        double bore = Math.Pow(section.InnerDiameterM / section.OuterDiameterM, 2), sum = (1 + bore) * (1 + bore);
        return 6 * (1 + poisson) * sum / (((7 + (6 * poisson)) * sum) + ((20 + (12 * poisson)) * bore));
    }
}
