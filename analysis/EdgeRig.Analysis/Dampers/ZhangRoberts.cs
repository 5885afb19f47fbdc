using System.Numerics;

namespace EdgeRig.Analysis.Dampers;

/// <summary>Zhang and Roberts (1996): a groove fed through resistive pipes, with no flow around the circumference.</summary>
/// <remarks>Eq. 4 of Siew, Hill and Holmes (2002), whose symbols these are, with the corrections listed in docs/validation.md.</remarks>
internal static class ZhangRoberts
{
    public static FilmStiffness Solve(Damper damper, double omega, double ratio)
    {
        double c = damper.ClearanceM, length = damper.LandLengthM, mu = damper.ViscosityPaS, sigma = damper.GrooveShare;
        double reynolds = damper.LandReynolds(omega / Math.Tau), supply = damper.SupplyPressurePa * c * c / (6 * mu * length * length);
        double pipeOverLand = damper.PipeRadiusM is double r && damper.PipeLengthM is double l
            ? 32 * damper.RadiusM * l / (damper.FeedHoles * Math.Pow(r, 4)) * c * c * c / (12 * length)
            : double.PositiveInfinity;

        // The midpoint rule converges geometrically on a periodic integrand. Its angles crowd towards the thinnest film,
        // by tan(theta / 2) = crowding tan(gamma / 2), and half the circle serves: Fr takes the even terms, Ft the odd.
        double crowding = Math.Pow((1 + ratio) / (1 - ratio), 0.25);
        int angles = (int)(32 * crowding);
        Complex squeeze = 0, fed = 0;
        for (int i = 0; i < angles; i++)
        {
            double half = Math.Tan(Math.PI * (i + 0.5) / angles / 2), t = crowding * half, over = 1 / (1 + (t * t));
            double cos = (1 - (t * t)) * over, sin = 2 * t * over, step = Math.PI / angles * crowding * (1 + (half * half)) * over;
            double h = 1 - ratio + (2 * ratio * over), v = ratio * sin, x = 1 / (1 + (pipeOverLand * h * h * h));
            (double d1, double d2, double d3, double d4) = Factors(sigma, x, h / (h + damper.GrooveDepthRatio - 1));
            squeeze += step * omega * new Complex(reynolds * ((d3 * ratio * cos / (12 * h)) + (d4 * v * v / (5 * h * h))) * cos, -d1 * v / (h * h * h) * sin);
            fed += step * supply * new Complex(3 * (1 + (2 * sigma)) * x * cos, -reynolds * d2 * h * v * sin);
        }
        double scale = -4 * mu * damper.RadiusM * Math.Pow(length / c, 3) / ratio;
        return new(scale * (squeeze + fed), scale * squeeze);
    }

    private static (double D1, double D2, double D3, double D4) Factors(double sigma, double x, double tau)
    {
        double a2 = (1 + (2 * sigma)) * (1 + (2 * sigma)), s2 = sigma * sigma, st = sigma * tau, t2 = tau * tau;
        return (
            1 + (3 * a2 * (1 - x)),
            0.6 * x * (((1 + sigma) * (1 + sigma)) - ((9 + (22 * sigma) + (8 * s2)) * x / 4) + ((6 + (14 * sigma) + (4 * s2) + (5 * st) - t2) * x * x / 4)),
            1 + (3 * a2 * (1 - x) * (1 - x)) + (3 * st * x * x),
            4 + (3 * ((4 * sigma * (1 + sigma)) - ((13 + (52 * sigma) + (58 * s2)) * x / 4) + ((14 + (59 * sigma) + (68 * s2) + (5 * st)) * x * x / 4)
                - ((11 + (46 * sigma) + (52 * s2) + (10 * st) - t2) * x * x * x / 8))));
    }
}
