using System.Numerics;
using EdgeRig.Analysis.Dampers;

namespace EdgeRig.VirtualBench.Mechanics;

/// <summary>The film's force on the journal is -(K q + C dq/dt + M d2q/dt2), with K's cross terms kxy = -kyx.</summary>
public readonly record struct FilmCoefficients(double StiffnessNPerM, double DampingNsPerM, double AddedMassKg, double CrossStiffnessNPerM = 0);

/// <summary>A non-linear film in time, from a model that knows only circular centred orbits.</summary>
/// <remarks>
/// At each instant the film has the coefficients of the circle, at the drive's frequency, that passes through the journal. That is
/// the model exactly on a steady round orbit, and an approximation on the way to one.
/// </remarks>
internal sealed class QuasiSteadyFilm(Damper damper, DamperModel model)
{
    // In atanh of the radius ratio, along which the coefficients grow smoothly right up to the wall. Straight lines are then within 0.05 %.
    private const double GridStep = 0.02, LargestRatio = 0.97;

    private readonly Complex?[] _grid = new Complex?[(int)(Math.Atanh(LargestRatio) / GridStep) + 2];
    private double _hertz = 10;

    public FilmCoefficients At(double toneHz, double radiusRatio)
    {
        if (toneHz > 0 && toneHz != _hertz)
        {
            _hertz = toneHz;
            Array.Clear(_grid);
        }
        double place = Math.Atanh(Math.Min(radiusRatio, LargestRatio)) / GridStep, omega = Math.Tau * _hertz;
        Complex below = Node((int)place), stiffness = below + ((Node((int)place + 1) - below) * (place % 1));

        // An outward radial force is inertia. As a negative spring it would make the rig unstable at rest.
        return new FilmCoefficients(Math.Max(stiffness.Real, 0), stiffness.Imaginary / omega, Math.Max(-stiffness.Real, 0) / (omega * omega));
    }

    private Complex Node(int index) =>
        _grid[index] ??= SqueezeFilm.DynamicStiffness(damper, model, _hertz, Math.Min(Math.Tanh(index * GridStep), SqueezeFilm.LargestRatio(model)));
}
