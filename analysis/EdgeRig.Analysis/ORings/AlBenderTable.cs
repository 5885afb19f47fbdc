using EdgeRig.Analysis.Fitting;

namespace EdgeRig.Analysis.ORings;

/// <summary>One ring's measured radial stiffness (N/m) and damping (N s/m), from 100 to 800 Hz at 2.5 um and 20 C.</summary>
public sealed record AlBenderRow(string Material, double InnerDiameterM, double CordDiameterM, double Squeeze, PowerLaw Stiffness, PowerLaw Damping);

/// <summary>Tables 3 to 5 of Al-Bender et al. (2017), as printed.</summary>
public static class AlBenderTable
{
    private const double SizeTolerance = 0.02 + 1e-12;

    private static readonly AlBenderRow[] Printed =
    [
        new("viton-75", 11e-3, 1.78e-3, 0.05, new(0.0347e6, 0.331), new(0.0293e6, -0.666)),
        new("viton-75", 11e-3, 1.78e-3, 0.10, new(0.131e6, 0.268), new(0.0298e6, -0.508)),
        new("viton-75", 11e-3, 1.78e-3, 0.15, new(0.0666e6, 0.384), new(0.0335e6, -0.544)),
        new("viton-75", 11e-3, 1.78e-3, 0.20, new(0.155e6, 0.295), new(0.094e6, -0.66)),
        new("viton-75", 11e-3, 2.62e-3, 0.10, new(0.275e6, 0.192), new(0.469e6, -0.923)),
        new("viton-75", 11e-3, 2.62e-3, 0.15, new(0.111e6, 0.384), new(0.177e6, -0.673)),
        new("viton-75", 11e-3, 2.62e-3, 0.20, new(0.08e6, 0.492), new(0.369e6, -0.735)),
        new("viton-75", 41e-3, 1.78e-3, 0.05, new(0.1644e6, 0.474), new(0.0328e6, -0.297)),
        new("viton-75", 41e-3, 1.78e-3, 0.10, new(0.1811e6, 0.463), new(0.0389e6, -0.311)),
        new("viton-75", 41e-3, 1.78e-3, 0.15, new(0.0550e6, 0.631), new(0.0320e6, -0.278)),
        new("viton-75", 41e-3, 1.78e-3, 0.20, new(0.1378e6, 0.542), new(0.0370e6, -0.273)),
        new("viton-75", 41e-3, 2.62e-3, 0.05, new(0.0791e6, 0.51), new(0.0115e6, -0.209)),
        new("viton-75", 41e-3, 2.62e-3, 0.10, new(0.0903e6, 0.555), new(0.0223e6, -0.254)),
        new("viton-75", 41e-3, 2.62e-3, 0.15, new(0.0958e6, 0.56), new(0.0286e6, -0.27)),
        new("viton-75", 41e-3, 2.62e-3, 0.20, new(0.1427e6, 0.541), new(0.0408e6, -0.291)),
        new("viton-90", 11e-3, 1.78e-3, 0.05, new(0.229e6, 0.132), new(0.654e6, -1.006)),
        new("viton-90", 11e-3, 1.78e-3, 0.10, new(0.504e6, 0.218), new(0.620e6, -0.917)),
        new("viton-90", 11e-3, 1.78e-3, 0.15, new(0.125e6, 0.379), new(0.058e6, -0.557)),
        new("viton-90", 11e-3, 1.78e-3, 0.20, new(1.380e6, 0.160), new(0.069e6, -0.462)),
        new("viton-90", 11e-3, 2.62e-3, 0.10, new(1.428e6, 0.114), new(0.460e6, -0.828)),
        new("viton-90", 11e-3, 2.62e-3, 0.15, new(5.602e6, 0.072), new(22.750e6, -1.364)),
        new("viton-90", 11e-3, 2.62e-3, 0.20, new(0.472e6, 0.416), new(11.280e6, -1.122)),
        new("viton-90", 41e-3, 1.78e-3, 0.05, new(0.0994e6, 0.597), new(0.028e6, -0.245)),
        new("viton-90", 41e-3, 1.78e-3, 0.10, new(0.116e6, 0.617), new(0.050e6, -0.296)),
        new("viton-90", 41e-3, 1.78e-3, 0.15, new(0.284e6, 0.521), new(0.090e6, -0.333)),
        new("viton-90", 41e-3, 1.78e-3, 0.20, new(0.164e6, 0.625), new(0.195e6, -0.443)),
        new("viton-90", 41e-3, 2.62e-3, 0.05, new(0.329e6, 0.487), new(0.093e6, -0.390)),
        new("viton-90", 41e-3, 2.62e-3, 0.10, new(0.362e6, 0.528), new(0.158e6, -0.421)),
        new("viton-90", 41e-3, 2.62e-3, 0.15, new(0.421e6, 0.492), new(0.218e6, -0.463)),
        new("viton-90", 41e-3, 2.62e-3, 0.20, new(0.740e6, 0.467), new(0.171e6, -0.387)),
        new("kalrez-4079", 11e-3, 1.78e-3, 0.10, new(0.080e6, 0.409), new(0.0776e6, -0.580)),
        new("kalrez-4079", 11e-3, 1.78e-3, 0.15, new(0.214e6, 0.314), new(0.193e6, -0.675)),
        new("kalrez-4079", 11e-3, 1.78e-3, 0.20, new(0.168e6, 0.391), new(0.211e6, -0.654)),
        new("kalrez-6375", 11e-3, 1.78e-3, 0.05, new(0.0312e6, 0.429), new(0.0370e6, -0.564)),
        new("kalrez-6375", 11e-3, 1.78e-3, 0.10, new(0.0266e6, 0.514), new(0.0877e6, -0.637)),
        new("kalrez-6375", 11e-3, 1.78e-3, 0.15, new(0.0371e6, 0.512), new(0.284e6, -0.778)),
        new("kalrez-6375", 11e-3, 1.78e-3, 0.20, new(0.0983e6, 0.377), new(0.0478e6, -0.501)),
    ];

    public static IReadOnlyList<AlBenderRow> Rows => Printed;

    /// <summary>The row of that material and squeeze whose size is within 2 %, or null when none is printed.</summary>
    public static AlBenderRow? Find(string material, double innerDiameterM, double cordDiameterM, double squeeze) =>
        Array.Find(Ring(material, innerDiameterM, cordDiameterM), row => Math.Abs(row.Squeeze - squeeze) < 1e-9);

    /// <summary>One ring's rows, by rising squeeze. Empty when the paper did not test it.</summary>
    internal static AlBenderRow[] Ring(string material, double innerDiameterM, double cordDiameterM) =>
        Array.FindAll(Printed, row => row.Material == material
            && Math.Abs((innerDiameterM / row.InnerDiameterM) - 1) <= SizeTolerance
            && Math.Abs((cordDiameterM / row.CordDiameterM) - 1) <= SizeTolerance);
}
