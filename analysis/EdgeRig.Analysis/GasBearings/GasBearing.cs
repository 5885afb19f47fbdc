namespace EdgeRig.Analysis.GasBearings;

/// <summary>A plain journal bearing with a laminar, isothermal gas film. The clearance is radial, and the mean over the bore.</summary>
/// <remarks>Angles run from +x towards +y, as the shaft turns. The load acts along -y.</remarks>
public sealed record GasBearing(double RadiusM, double LengthM, double ClearanceM)
{
    public const double AirViscosityPaS = 1.81e-5, AtmospherePa = 101325;

    /// <summary>A film thinner than this share of the clearance counts as contact.</summary>
    public const double ContactRatio = 0.02;

    public double ViscosityPaS { get; init; } = AirViscosityPaS;

    public double AmbientPressurePa { get; init; } = AtmospherePa;

    public BoreForm Form { get; init; } = new();

    public BoreVibration? Vibration { get; init; }

    /// <summary>12 mu (r/C)^2 / pa: how long the film takes to drain. It is the solver's unit of time.</summary>
    public double FilmTimeS => 12 * ViscosityPaS * Math.Pow(RadiusM / ClearanceM, 2) / AmbientPressurePa;

    public double SqueezeNumber => FilmTimeS * Math.Tau * (Vibration?.FrequencyHz ?? 0);

    // The solver's other units.
    internal double ForceUnitN => AmbientPressurePa * RadiusM * RadiusM;

    internal double StiffnessUnitNPerM => ForceUnitN / ClearanceM;

    internal double MassUnitKg => StiffnessUnitNPerM * FilmTimeS * FilmTimeS;

    public double BearingNumber(double speedRpm) => FilmTimeS * speedRpm * Math.PI / 60;

    public double SpeedRpm(double bearingNumber) => bearingNumber / BearingNumber(1);
}

/// <summary>How the bore departs from a cylinder.</summary>
/// <param name="LobeAmplitudeM">Zero to peak: half the roundness error.</param>
/// <param name="LobeAngleRad">Where one lobe comes nearest the axis.</param>
/// <param name="TaperM">The radial clearance at the far end less that at the near end.</param>
public sealed record BoreForm(int Lobes = 0, double LobeAmplitudeM = 0, double LobeAngleRad = 0, double TaperM = 0);

/// <param name="AmplitudeM">The bore's largest motion, zero to peak.</param>
public sealed record BoreVibration(double AmplitudeM, double FrequencyHz, ModeShape Shape);

/// <summary>A place, a motion or a force in the plane across the shaft.</summary>
public readonly record struct Planar(double X, double Y)
{
    public double Length => Math.Sqrt((X * X) + (Y * Y));

    public double AngleRad => Math.Atan2(Y, X);

    public static Planar Polar(double length, double angleRad) => new(length * Math.Cos(angleRad), length * Math.Sin(angleRad));

    public static Planar operator +(Planar a, Planar b) => new(a.X + b.X, a.Y + b.Y);

    public static Planar operator -(Planar a, Planar b) => new(a.X - b.X, a.Y - b.Y);

    public static Planar operator *(double factor, Planar a) => new(factor * a.X, factor * a.Y);

    public double Dot(Planar other) => (X * other.X) + (Y * other.Y);
}

/// <summary>A 2 x 2 matrix, by rows.</summary>
public readonly record struct PlanarMatrix(double Xx, double Xy, double Yx, double Yy)
{
    internal double Determinant => (Xx * Yy) - (Xy * Yx);

    internal Planar Solve(Planar right) => 1 / Determinant * new Planar((Yy * right.X) - (Xy * right.Y), (Xx * right.Y) - (Yx * right.X));
}

/// <summary>The inputs are possible, but what was asked for does not exist: no balance, no gap or no onset.</summary>
/// <param name="code">One of the constants here.</param>
/// <param name="key">The input to change, by its JSON key.</param>
public sealed class FilmException(string code, string key, string message) : Exception(message)
{
    public const string Overload = "overload", GapClosed = "gap_closed", NoOnset = "no_onset", AlwaysUnstable = "always_unstable";

    public string Code { get; } = code;

    public string Key { get; } = key;
}
