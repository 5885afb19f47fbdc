namespace EdgeRig.Analysis.Dampers;

/// <summary>The model that the paper's guideline picks, and why.</summary>
/// <param name="Settled">False at an intermediate depth, where the paper found no model to fit.</param>
public sealed record Guideline(DamperModel Model, bool Settled, string Reason);

/// <summary>Where each model may be trusted, after the conclusions of Siew, Hill and Holmes (2002).</summary>
public static class ModelRange
{
    public const string IntermediateGroove = "intermediate_groove", NotValidated = "not_validated", InputIgnored = "input_ignored";

    // The paper's shallowest and deepest grooves, 3.27 and 40.77, with room for their rounding.
    private const double Shallow = 3.275, Deep = 40.765;

    public static Guideline Choose(Damper damper)
    {
        damper.Validate();
        string depth = $"The groove's clearance is {damper.GrooveDepthRatio:G4} times the land's";
        bool full = damper.Cavitation == Cavitation.None;
        const string NoPiFilm = " But tan has no pi-film, so this is one-land, the bound with less damping.";
        return damper switch
        {
            { GrooveWidthM: 0 } => new(full ? DamperModel.Tan : DamperModel.OneLand, true, $"Without a groove the damper is one land, and tan gives that with its inertia.{(full ? "" : " But tan has no pi-film, so this is one-land.")}"),
            { GrooveDepthRatio: <= Shallow } => new(full ? DamperModel.Tan : DamperModel.OneLand, true, $"{depth}. Up to 3.27, Siew et al. found tan to fit, with one-land and full-width as bounds.{(full ? "" : NoPiFilm)}"),
            { GrooveDepthRatio: >= Deep } => new(DamperModel.TwoLand, true, $"{depth}. From about 41, Siew et al. found that the groove parts the lands, and two-land fits."),
            _ => new(DamperModel.TwoLand, false, $"{depth}. Between 3.27 and 41, Siew et al. found no model to fit. This is two-land, their model with the least damping; see the spread of the models."),
        };
    }

    /// <summary>The warning for a groove that no model is known to fit, or none.</summary>
    public static ModelWarning[] Intermediate(Damper damper) => IsIntermediate(damper)
        ? [new(IntermediateGroove, $"The groove's clearance is {damper.GrooveDepthRatio:G4} times the land's. At intermediate depths, 3.27 to 41, no model fitted the measurements of Siew et al. "
            + "With a measured static stiffness in place of the supply's, zhang-roberts suited their thicker oil, and two-land suited thin oil on large orbits. Measure this damper if you can.")]
        : [];

    /// <summary>Why the model may be wrong for this damper, up to this frequency and orbit.</summary>
    public static IReadOnlyList<ModelWarning> Check(Damper damper, DamperModel model, double frequencyHz, double orbitRadiusRatio)
    {
        var warnings = new List<ModelWarning>();
        void Warn(bool when, string message, string code = Validity.OutOfRange)
        {
            if (when)
            {
                warnings.Add(new(code, message));
            }
        }
        double depth = damper.GrooveDepthRatio, reynolds = damper.LandReynolds(frequencyHz), slenderness = damper.LandLengthM / (2 * damper.RadiusM);
        bool grooved = damper.GrooveWidthM > 0;
        string name = model.Name();
        Warn(reynolds > 10, $"The land's Reynolds number reaches {reynolds:G3}. Above 10, the oil's inertia matters more than any of the models allows for.");
        Warn(orbitRadiusRatio > 0.9, "The orbit passes 0.9 of the clearance, where the force hangs on the thinnest film and so on errors of form that the models leave out.");
        Warn(damper.ClearanceM > 0.05 * damper.RadiusM, $"The clearance is {100 * damper.ClearanceM / damper.RadiusM:G3} % of the radius, but the models are for a thin film. Check the units of both.");
        Warn(model.UsesFeed() && damper.PipeRadiusM is not null && damper.FeedHoles < 3, $"feed_holes is {damper.FeedHoles}, but the models smear the holes into a line, which needs 3 or more.");
        Warn(!model.UsesFeed() && damper.SupplyPressurePa > 0, $"supply_pressure_pa has no effect on model {name}. Only zhang-roberts and film take the feed into account.", InputIgnored);
        if (model == DamperModel.Film)
        {
            Warn(IsIntermediate(damper), $"Model film is not validated at intermediate groove depths, 3.27 to 41 clearances, least of all its radial force. This groove is {depth:G4}.", NotValidated);
            return warnings;
        }
        Warn(slenderness > 0.25, $"A land is {slenderness:G3} diameters long, but the paper's models are for short lands, below 0.25, and overstate the force of longer ones. Model film takes any length.");
        Warn(grooved && model is DamperModel.ZhangRoberts or DamperModel.Tan && depth > 5, $"Model {name} assumes a groove clearance of less than about 5 times the land's. This one is {depth:G4} times.");
        Warn(grooved && model is DamperModel.OneLand or DamperModel.FullWidth && depth >= Deep, $"Model {name} is for a shallow groove. At {depth:G4} times the land's clearance, Siew et al. found two-land to fit.");
        Warn(model == DamperModel.TwoLand && (!grooved || depth <= Shallow), "Model two-land is for a deep groove. With a shallow one or none, it gives a quarter of the damping or less: use tan.");
        warnings.AddRange(Intermediate(damper));
        return warnings;
    }

    private static bool IsIntermediate(Damper damper) => damper is { GrooveWidthM: > 0, GrooveDepthRatio: > Shallow and < Deep };
}
