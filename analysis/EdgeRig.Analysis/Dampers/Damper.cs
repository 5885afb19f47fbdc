namespace EdgeRig.Analysis.Dampers;

/// <summary>An open-ended squeeze-film damper: two lands with a groove between them, its oil and its feed.</summary>
public sealed record Damper
{
    public required double RadiusM { get; init; }

    /// <summary>Of one land.</summary>
    public required double LandLengthM { get; init; }

    /// <summary>Radial.</summary>
    public required double ClearanceM { get; init; }

    /// <summary>The whole groove; 0 for none.</summary>
    public required double GrooveWidthM { get; init; }

    /// <summary>From the centred journal to the groove's floor.</summary>
    public required double GrooveClearanceM { get; init; }

    public required double ViscosityPaS { get; init; }

    public required double DensityKgPerM3 { get; init; }

    /// <summary>Gauge, upstream of the pipes.</summary>
    public double SupplyPressurePa { get; init; }

    /// <summary>Without pipes the feed is blocked.</summary>
    public double? PipeRadiusM { get; init; }

    public double? PipeLengthM { get; init; }

    /// <summary>Equally spaced, with one pipe each.</summary>
    public int FeedHoles { get; init; } = 3;

    public Cavitation Cavitation { get; init; }

    /// <summary>cg / c, by which the paper sorts grooves.</summary>
    public double GrooveDepthRatio => GrooveClearanceM / ClearanceM;

    /// <summary>Half the groove's width over one land's length.</summary>
    internal double GrooveShare => GrooveWidthM / 2 / LandLengthM;

    public double LandReynolds(double frequencyHz) => DensityKgPerM3 * Math.Tau * frequencyHz * ClearanceM * ClearanceM / ViscosityPaS;

    public double GrooveReynolds(double frequencyHz) => LandReynolds(frequencyHz) * GrooveDepthRatio * GrooveDepthRatio;

    /// <summary>Throws a <see cref="ModelException"/> unless the damper can exist and, if one is named, the model can take it.</summary>
    public void Validate(DamperModel? model = null)
    {
        Require.Positive("radius_m", RadiusM);
        Require.Positive("land_length_m", LandLengthM);
        Require.Positive("clearance_m", ClearanceM);
        Require.NotNegative("groove_width_m", GrooveWidthM);
        Require.Positive("groove_clearance_m", GrooveClearanceM);
        Require.Positive("viscosity_pa_s", ViscosityPaS);
        Require.NotNegative("density_kg_per_m3", DensityKgPerM3);
        Require.NotNegative("supply_pressure_pa", SupplyPressurePa);
        Require.Positive("feed_holes", FeedHoles);
        if (ClearanceM >= RadiusM)
        {
            throw new ModelException("clearance_m", $"clearance_m is {1e3 * ClearanceM:G6} mm, but the radius is only {1e3 * RadiusM:G6} mm. Check the units of both.");
        }
        // Equal lengths typed in different units may differ by a rounding.
        if (GrooveDepthRatio < 1 - 1e-9)
        {
            throw new ModelException("groove_clearance_m", $"groove_clearance_m is {1e3 * GrooveClearanceM:G6} mm, less than the clearance of {1e3 * ClearanceM:G6} mm. "
                + "It runs from the journal to the groove's floor: give the clearance plus the groove's depth.");
        }
        ValidateFeed(model);
        if (model is DamperModel named && !named.Allows(Cavitation))
        {
            throw new ModelException("cavitation", $"Model {named.Name()} is for a full film alone. Set cavitation to none, or use two-land, one-land, full-width or film.");
        }
    }

    private void ValidateFeed(DamperModel? model)
    {
        if (PipeRadiusM is double radius && PipeLengthM is double length)
        {
            Require.Positive("pipe_radius_m", radius);
            Require.Positive("pipe_length_m", length);
        }
        else if (PipeRadiusM is not null || PipeLengthM is not null)
        {
            string missing = PipeRadiusM is null ? "pipe_radius_m" : "pipe_length_m";
            throw new ModelException(missing, $"{missing} is missing. Give the feed pipes' radius and length, or neither for a blocked feed.");
        }
        else if (SupplyPressurePa > 0 && model?.UsesFeed() != false)
        {
            throw new ModelException("supply_pressure_pa", $"supply_pressure_pa is {SupplyPressurePa / 1e3:G6} kPa, but no pipes bring it to the groove. Add pipe_radius_m and pipe_length_m, or leave the pressure out.");
        }
    }
}
