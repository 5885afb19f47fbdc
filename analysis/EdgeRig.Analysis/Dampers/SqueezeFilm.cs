using System.Numerics;
using EdgeRig.Analysis.Dampers.Film;

namespace EdgeRig.Analysis.Dampers;

/// <summary>The film's force on the journal. Radial is positive towards the centre, and tangential against the whirl.</summary>
public readonly record struct FilmForce(double RadialN, double TangentialN);

/// <summary>A damper on one orbit.</summary>
/// <param name="DampingNsPerM">Ft / (w e).</param>
/// <param name="AddedMassKg">-Fr / (w^2 e), with no supply pressure and no cavitation.</param>
/// <param name="StaticStiffnessNPerM">Fr / e as w goes to 0.</param>
public sealed record DamperCoefficients(FilmForce Force, double DampingNsPerM, double AddedMassKg, double StaticStiffnessNPerM);

/// <summary>(Fr + i Ft) / e in N/m, and the same with no supply pressure and no cavitation.</summary>
internal readonly record struct FilmStiffness(Complex Whole, Complex SqueezeAlone);

/// <summary>Every model's force on a centred circular orbit. docs/dampers.md gives the equations.</summary>
public static class SqueezeFilm
{
    // Force over radius is even in the radius, so this small an orbit gives its limit at 0 to ten digits.
    private const double SmallestRatio = 1e-5;

    public static FilmForce Force(Damper damper, DamperModel model, double frequencyHz, double orbitRadiusRatio)
    {
        Complex force = DynamicStiffness(damper, model, frequencyHz, orbitRadiusRatio) * (orbitRadiusRatio * damper.ClearanceM);
        return new(force.Real, force.Imaginary);
    }

    /// <summary>(Fr + i Ft) / e in N/m, which has a limit at e = 0.</summary>
    public static Complex DynamicStiffness(Damper damper, DamperModel model, double frequencyHz, double orbitRadiusRatio)
    {
        Check(damper, model, frequencyHz, orbitRadiusRatio);
        return Solve(damper, model, Math.Tau * frequencyHz, orbitRadiusRatio).Whole;
    }

    public static Estimate<DamperCoefficients> Coefficients(Damper damper, DamperModel model, double frequencyHz, double orbitRadiusRatio)
    {
        Check(damper, model, frequencyHz, orbitRadiusRatio);
        double omega = Math.Tau * frequencyHz, radiusM = orbitRadiusRatio * damper.ClearanceM;
        (Complex whole, Complex squeezeAlone) = Solve(damper, model, omega, orbitRadiusRatio);
        double atRest = model.UsesFeed() && damper.SupplyPressurePa > 0 ? Solve(damper, model, 0, orbitRadiusRatio).Whole.Real : 0;
        // Adding 0 turns -0 into 0.
        var force = new FilmForce((whole.Real * radiusM) + 0, (whole.Imaginary * radiusM) + 0);
        return new(new(force, whole.Imaginary / omega, (-squeezeAlone.Real / omega / omega) + 0, atRest), ModelRange.Check(damper, model, frequencyHz, orbitRadiusRatio));
    }

    /// <summary>The largest orbit radius ratio that the model resolves.</summary>
    public static double LargestRatio(DamperModel model) => model == DamperModel.Film ? FilmSolver.LargestRatio : 1 - 1e-9;

    private static void Check(Damper damper, DamperModel model, double frequencyHz, double orbitRadiusRatio)
    {
        damper.Validate(model);
        Require.Positive("frequency_hz", frequencyHz);
        Require.InsideClearance(orbitRadiusRatio);
    }

    private static FilmStiffness Solve(Damper damper, DamperModel model, double omega, double ratio)
    {
        ratio = Math.Max(ratio, SmallestRatio);
        FilmStiffness stiffness = model switch
        {
            DamperModel.TwoLand => ShortDamper.Lands(damper, 2, damper.LandLengthM, omega, ratio),
            DamperModel.OneLand => ShortDamper.Lands(damper, 1, 2 * damper.LandLengthM, omega, ratio),
            DamperModel.FullWidth => ShortDamper.Lands(damper, 1, (2 * damper.LandLengthM) + damper.GrooveWidthM, omega, ratio),
            DamperModel.Tan => ShortDamper.Tan(damper, omega, ratio),
            DamperModel.ZhangRoberts => ZhangRoberts.Solve(damper, omega, ratio),
            _ => FilmSolver.Solve(damper, omega, ratio),
        };
        return Complex.IsFinite(stiffness.Whole) && Complex.IsFinite(stiffness.SqueezeAlone)
            ? stiffness
            : throw new ModelException("model", $"Model {model.Name()} gives no finite force for this damper. Check the inputs' sizes and units.");
    }
}
