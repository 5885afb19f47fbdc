using System.Numerics;

namespace EdgeRig.Analysis.Dampers;

/// <summary>The closed forms: models 1a to 1c and 3 of Siew, Hill and Holmes (2002).</summary>
internal static class ShortDamper
{
    /// <summary>Short lands without inertia, each open at both ends. The pi-film is the textbook's; the paper has none.</summary>
    public static FilmStiffness Lands(Damper damper, int lands, double lengthM, double omega, double ratio)
    {
        double s = Root(ratio), scale = damper.ViscosityPaS * omega * damper.RadiusM * lands * Math.Pow(lengthM / damper.ClearanceM, 3);
        var full = new Complex(0, Math.PI * scale / (s * s * s));
        return new(damper.Cavitation == Cavitation.PiFilm ? new(2 * scale * ratio / Math.Pow(s, 4), full.Imaginary / 2) : full, full);
    }

    /// <summary>Tan, Chang and Wang (1997), as Siew et al. give it in Eq. 5, with its bracket, sign and I2 corrected.</summary>
    public static FilmStiffness Tan(Damper damper, double omega, double ratio)
    {
        double s = Root(ratio), sigma = damper.GrooveShare, beta = 1 / damper.GrooveDepthRatio, reynolds = damper.LandReynolds(omega / Math.Tau);
        // In this form I1 and I2 do not cancel on a small orbit.
        double i1 = Math.Tau / (s * (1 + s)), i2 = -ratio * i1 / (1 + s), i3 = Math.PI / (s * s * s);
        double a1 = beta * beta * (3 - (2 * beta)) / (1 + Math.Pow(reynolds / (10 * beta * beta), 2));
        double scale = 4 * damper.ViscosityPaS * omega * damper.RadiusM * Math.Pow(damper.LandLengthM / damper.ClearanceM, 3);
        Complex stiffness = scale * new Complex(
            -reynolds * ((i1 / 12) + (ratio * i2 / 5)) * (2 + (3 * sigma)),
            i3 * (2 + (3 * sigma) + (3 * a1 * sigma * (1 + (2 * sigma)))));
        return new(stiffness, stiffness);
    }

    private static double Root(double ratio) => Math.Sqrt((1 - ratio) * (1 + ratio));
}
