using EdgeRig.Analysis;
using EdgeRig.Analysis.Dampers;
using EdgeRig.Jobs.Plots;
using EdgeRig.Jobs.Ross;

namespace EdgeRig.Jobs.Dampers;

/// <summary>The model that was named, or else the guideline's with all the others beside it.</summary>
internal sealed class ModelChoice
{
    public const string Remarks = """
        Models, from Siew, Hill and Holmes (2002): two-land (their 1a, for a deep groove), one-land (1b), full-width (1c), zhang-roberts (2, with the feed) and tan (3, for a shallow groove).
        film is our own solver over groove and lands. It is not validated at intermediate groove depths, 3.27 to 41 clearances, where no model is known to fit.
        The orbit is a centred circle, and the ends are open.
        """;

    public ModelChoice(ModelInputs inputs)
    {
        Damper = inputs.ToDamper();
        Damper.Validate(inputs.Model);
        Guideline? guideline = inputs.Model is null ? ModelRange.Choose(Damper) : null;
        Model = guideline?.Model ?? inputs.Model.GetValueOrDefault();
        Reason = guideline is null ? null : $"{guideline.Reason}{(Damper.SupplyPressurePa > 0 ? " Only zhang-roberts and film take the supply pressure into account." : "")}";
        Models = guideline is null ? [Model] : [.. DamperModels.All.Where(model => model.Allows(Damper.Cavitation)).OrderBy(model => model != Model)];
    }

    public Damper Damper { get; }

    public DamperModel Model { get; }

    /// <summary>Null when the model was named.</summary>
    public string? Reason { get; }

    /// <summary><see cref="Model"/> comes first.</summary>
    public DamperModel[] Models { get; }

    public bool Compares => Models.Length > 1;

    /// <summary>For a plot.</summary>
    public string Title => $"Groove {Damper.GrooveDepthRatio:G4} clearances, {1e3 * Damper.ViscosityPaS:G3} mPa s{(Damper.Cavitation == Cavitation.PiFilm ? ", pi-film" : "")}";

    /// <summary>Each model keeps its colour and dashes from plot to plot. Dots would be too faint in pink.</summary>
    public static Chart Draw(Chart chart, DamperModel model, IEnumerable<(double X, double Y)> points, bool labelled = true) =>
        chart.Line(labelled ? model.Name() : null, points, style: (int)model, solid: model == DamperModel.ZhangRoberts);

    /// <summary>The doubts about <see cref="Model"/> up to this frequency and orbit, and about film where it stands beside it.</summary>
    public IEnumerable<ModelWarning> Doubts(double frequencyHz, double orbitRadiusRatio)
    {
        // The guideline's reason already says which models take the supply.
        IEnumerable<ModelWarning> own = ModelRange.Check(Damper, Model, frequencyHz, orbitRadiusRatio).Where(warning => Reason is null || warning.Code != ModelRange.InputIgnored);
        return Compares ? own.Concat(ModelRange.Check(Damper, DamperModel.Film, frequencyHz, 0).Where(warning => warning.Code == ModelRange.NotValidated)) : own;
    }

    /// <summary>The linear damper that has the film's force on each of these orbits. Its stiffness holds all of Fr that the added mass does not.</summary>
    public string ToRoss(IEnumerable<(double FrequencyHz, double Ratio)> orbits) => RossBearing.ToToml($"sfd_{Model.Name()}", orbits.Select(orbit =>
    {
        DamperCoefficients film = SqueezeFilm.Coefficients(Damper, Model, orbit.FrequencyHz, orbit.Ratio).Value;
        double omega = Math.Tau * orbit.FrequencyHz, inertia = film.AddedMassKg * omega * omega;
        double stiffness = SqueezeFilm.DynamicStiffness(Damper, Model, orbit.FrequencyHz, orbit.Ratio).Real + inertia;
        return new RossRow(omega, Math.Abs(stiffness) < 1e-12 * Math.Abs(inertia) ? 0 : stiffness, film.DampingNsPerM) { Mxx = film.AddedMassKg };
    }));
}
