using EdgeRig.Analysis;
using EdgeRig.Analysis.GasBearings;
using EdgeRig.Jobs.Fields;

namespace EdgeRig.Jobs.GasBearings;

internal enum NamedShape { Sho, Uniform }

/// <summary>The bearing, its bore's form and vibration, and the grid: what every gas and rotor job takes.</summary>
internal record BearingInputs
{
    [Field("The shaft's radius.", AtLeast = 1e-5, AtMost = 10)]
    public required double RadiusM { get; init; }

    [Field("The bearing's length.", Above = 0)]
    public required double LengthM { get; init; }

    [Field("The mean radial clearance.", Unit = "um", Above = 0)]
    public required double ClearanceM { get; init; }

    [Field("The gas's dynamic viscosity.", Above = 0)]
    public double ViscosityPaS { get; init; } = GasBearing.AirViscosityPaS;

    [Field("The absolute pressure at the bearing's ends.", Unit = "kPa", AtLeast = 1, AtMost = 1e9)]
    public double AmbientPressurePa { get; init; } = GasBearing.AtmospherePa;

    [Field("The bore's largest motion, zero to peak.", Unit = "um", AtLeast = 0)]
    public double? VibrationAmplitudeM { get; init; }

    [Field("The frequency of the bore's vibration.", Unit = "kHz", Above = 0)]
    public double? VibrationFrequencyHz { get; init; }

    [Field("The vibration's shape; sho unless a table is given.")]
    public NamedShape? ModeShape { get; init; }

    [Field("Your own shape, in place of mode_shape.")]
    public ModeTable? ModeTable { get; init; }

    [Field("How many lobes the bore has.", AtLeast = 2, AtMost = 12)]
    public int? Lobes { get; init; }

    [Field("The lobes' amplitude, zero to peak: half the roundness error.", Unit = "um", AtLeast = 0)]
    public double? LobeAmplitudeM { get; init; }

    [Field("Where one lobe is tightest, from +x towards +y. The load is at -90 degrees.", AtLeast = -7, AtMost = 7)]
    public double LobeAngleRad { get; init; }

    [Field("The radial clearance at the far end, less that at the near end.", Unit = "um")]
    public double TaperM { get; init; }

    [Field("The relative error to refine the grid for: by default 0.25 %, or 0.5 % with a vibration.", Unit = "%", AtLeast = 1e-6, AtMost = 0.05)]
    public double? Tolerance { get; init; }

    [Field("Cells round the bore, 16 to 192, to fix the grid.", AtLeast = GridSize.FewestAround, AtMost = GridSize.MostAround)]
    public int? CellsAround { get; init; }

    [Field("Cells along the whole length, 8 to 192, to fix the grid.", AtLeast = GridSize.FewestAlong, AtMost = GridSize.MostAlong)]
    public int? CellsAlong { get; init; }

    public Accuracy Accuracy()
    {
        NeedBoth(("cells_around", CellsAround), ("cells_along", CellsAlong));
        return new(Tolerance, CellsAround is int around && CellsAlong is int along ? new GridSize(around, along) : null);
    }

    public GasBearing Bearing(JobContext context)
    {
        NeedBoth(("lobes", Lobes), ("lobe_amplitude_m", LobeAmplitudeM));
        return new(RadiusM, LengthM, ClearanceM)
        {
            ViscosityPaS = ViscosityPaS,
            AmbientPressurePa = AmbientPressurePa,
            Form = new(Lobes ?? 0, LobeAmplitudeM ?? 0, LobeAngleRad, TaperM),
            Vibration = Vibration(context),
        };
    }

    public string Title() => $"{2e3 * RadiusM:G4} x {1e3 * LengthM:G4} mm, clearance {1e6 * ClearanceM:G3} um"
        + (VibrationAmplitudeM > 0 ? $", {1e6 * VibrationAmplitudeM:G3} um at {VibrationFrequencyHz / 1e3:G4} kHz" : "");

    /// <summary>Two inputs that mean nothing apart.</summary>
    internal static void NeedBoth((string Key, object? Value) one, (string Key, object? Value) other)
    {
        if (one.Value is null != other.Value is null)
        {
            (string given, string missing) = one.Value is null ? (other.Key, one.Key) : (one.Key, other.Key);
            throw new ModelException(missing, $"{missing} is missing, and {given} needs it. Give both, or neither.");
        }
    }

    private BoreVibration? Vibration(JobContext context)
    {
        if (VibrationAmplitudeM != 0)
        {
            NeedBoth(("vibration_amplitude_m", VibrationAmplitudeM), ("vibration_frequency_hz", VibrationFrequencyHz));
        }
        if (ModeShape is not null && ModeTable is not null)
        {
            throw new ModelException("mode_table", "Give mode_shape or mode_table, not both.");
        }
        if (VibrationAmplitudeM is not double amplitude || VibrationFrequencyHz is not double frequency)
        {
            if (VibrationAmplitudeM is null && (ModeShape is not null || ModeTable is not null))
            {
                context.Warn("input_ignored", "The mode shape has no effect without vibration_amplitude_m and vibration_frequency_hz.");
            }
            return null;
        }
        return new(amplitude, frequency, ModeTable?.ToShape(LengthM, context)
            ?? (ModeShape == NamedShape.Uniform ? Analysis.GasBearings.ModeShape.Uniform : Analysis.GasBearings.ModeShape.Sho));
    }
}

/// <summary>A bearing whose shaft is placed by its load, or by its eccentricity.</summary>
internal record PlacedBearing : BearingInputs
{
    [Field("The load, along -y.", OneOf = "place", AtLeast = 0, AtMost = 1e12)]
    public double? LoadN { get; init; }

    [Field("The shaft's offset over the clearance, in place of the load.", OneOf = "place", AtLeast = 0, AtMost = 0.99)]
    public double? EccentricityRatio { get; init; }

    public Loading Loading() => LoadN is double load ? Analysis.GasBearings.Loading.ByLoad(load) : Analysis.GasBearings.Loading.ByEccentricity(EccentricityRatio ?? 0);
}

/// <summary>A bearing with a rotor in it.</summary>
internal record LoadedRotor : BearingInputs
{
    [Field("The whole rotor's mass.", AtLeast = 1e-9, AtMost = 1e6)]
    public required double RotorMassKg { get; init; }

    [Field("The whole static load, along -y. Include the weight where it bears.", AtLeast = 0, AtMost = 1e12)]
    public required double LoadN { get; init; }
}

/// <summary>The grid behind a result.</summary>
internal sealed record GridResult
{
    [Field("Cells round the bore, on the finest grid.")]
    public required int CellsAround { get; init; }

    [Field("Cells along its length.")]
    public required int CellsAlong { get; init; }

    [Field("Harmonics of the vibration.")]
    public int? Harmonics { get; init; }

    [Field("The estimated relative error of the result, from the grid and the harmonics alone.", Unit = "%")]
    public required double ErrorEstimate { get; init; }

    public static GridResult Of(Discretisation grid) => new()
    {
        CellsAround = grid.Grid.Around,
        CellsAlong = grid.Grid.Along,
        Harmonics = grid.Harmonics > 0 ? grid.Harmonics : null,
        ErrorEstimate = double.Parse($"{grid.RelativeError:G2}"),
    };
}
