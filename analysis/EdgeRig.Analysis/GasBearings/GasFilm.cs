namespace EdgeRig.Analysis.GasBearings;

/// <summary>The mean gauge pressure over the whole bore.</summary>
/// <param name="PressurePa">A row for each position, with a value for each angle.</param>
public sealed record PressureField(double[] AnglesRad, double[] PositionsM, double[][] PressurePa)
{
    /// <summary>In one row, at any angle.</summary>
    public double At(int row, double angleRad)
    {
        (int before, int after, double share) = Numerics.Between.OnCircle(AnglesRad, angleRad);
        return double.Lerp(PressurePa[row][before], PressurePa[row][after], share);
    }
}

/// <summary>A shaft at rest in its film. With a vibrating bore, load and pressure are means over the cycle.</summary>
/// <param name="AttitudeAngleRad">From the load to the shaft's offset, in the direction of turning.</param>
/// <param name="MinFilmM">At the tightest place and moment.</param>
public sealed record FilmBalance(double LoadN, double EccentricityRatio, double AttitudeAngleRad, double MinFilmM, Discretisation Discretisation, Lazy<PressureField> Pressure);

/// <summary>The film's force on the shaft is -K q - C dq/dt, for a small whirl at one frequency.</summary>
public sealed record FilmCoefficients(PlanarMatrix StiffnessNPerM, PlanarMatrix DampingNsPerM, FilmBalance Balance);

/// <summary>The steady state of a gas journal bearing, with or without a vibrating bore, and its stiffness and damping.</summary>
public static class GasFilm
{
    public const double MostEccentricity = 0.95, MostBearingNumber = 100;

    /// <param name="speedRpm">0 for levitation by the vibration alone.</param>
    public static Estimate<FilmBalance> Balance(GasBearing bearing, double speedRpm, Loading loading, Accuracy accuracy = default, CancellationToken cancelled = default)
    {
        Refined<double[]> refined = new Refinement<double[]>(solver => BalanceValues(solver, loading), (solution, _) => solution, BalanceError)
            .Run(Equilibrium.Find(new Bore(bearing), bearing.BearingNumber(speedRpm), loading, cancelled), accuracy);
        FilmBalance balance = ToBalance(refined, loading);
        PlanarMatrix k = refined.Solver.Stiffness;
        ModelWarning[] repels = k.Determinant < 0 || (speedRpm == 0 && k.Xx + k.Yy < 0)
            ? [new("unstable_balance", "The film's static stiffness is negative here in at least one direction, so a free shaft would slide away from this place.")]
            : [];
        return new(balance, [.. Doubts(refined, speedRpm, balance.MinFilmM), .. repels]);
    }

    /// <param name="whirlHz">0 gives the limit of a slow whirl.</param>
    public static Estimate<FilmCoefficients> Coefficients(
        GasBearing bearing, double speedRpm, Loading loading, double whirlHz, Accuracy accuracy = default, CancellationToken cancelled = default)
    {
        double frequency = Math.Max(Math.Tau * whirlHz * bearing.FilmTimeS, 1e-9);
        double[] Solve(FilmSolver solver)
        {
            double[] balance = BalanceValues(solver, loading);
            Impedance z = new FilmImpedance(solver, new Probe(Math.Max(frequency, 1e-3), 1e-5)).At(new(0, frequency));
            return [.. balance, z.Xx.Real, z.Xy.Real, z.Yx.Real, z.Yy.Real, z.Xx.Imaginary, z.Xy.Imaginary, z.Yx.Imaginary, z.Yy.Imaginary];
        }
        // A matrix is judged against its largest entry. In a lightly loaded bearing the stiffness can vanish, and the damping then sets the scale.
        static double Error(double[] a, double[] b) => Math.Max(
            BalanceError(a, b), Math.Max(Miss(a[3..7], b[3..7], 1e-12 + (1e-3 * a[7..].Max(Math.Abs))), Miss(a[7..], b[7..], 1e-20)));
        Refined<double[]> refined = new Refinement<double[]>(Solve, (solution, _) => solution, Error)
            .Run(Equilibrium.Find(new Bore(bearing), bearing.BearingNumber(speedRpm), loading, cancelled, rate: frequency), accuracy);

        PlanarMatrix Matrix(int first, double unit) =>
            new(unit * refined.Values[first], unit * refined.Values[first + 1], unit * refined.Values[first + 2], unit * refined.Values[first + 3]);
        var coefficients = new FilmCoefficients(
            Matrix(3, bearing.StiffnessUnitNPerM), Matrix(7, bearing.StiffnessUnitNPerM * bearing.FilmTimeS / frequency), ToBalance(refined, loading));
        return new(coefficients, Doubts(refined, speedRpm, coefficients.Balance.MinFilmM, whirlHz));
    }

    /// <summary>The warnings of a refinement, and those for leaving the model's range.</summary>
    internal static ModelWarning[] Doubts<T>(Refined<T> refined, double speedRpm, double minFilmM, double whirlHz = 0)
    {
        // Air's, at one atmosphere and 20 C. It grows with the viscosity, and falls with the pressure.
        const double FreePathM = 66e-9, MostKnudsen = 0.01;
        (GasBearing bearing, double eccentricity) = (refined.Solver.Film.Bore.Bearing, refined.Solver.Film.Shaft.Length);
        double knudsen = FreePathM * (bearing.ViscosityPaS / GasBearing.AirViscosityPaS) * (GasBearing.AtmospherePa / bearing.AmbientPressurePa) / minFilmM;
        double fastestHz = Math.Max(speedRpm / 60, whirlHz);
        (bool Applies, string Code, string Message)[] checks =
        [
            (eccentricity > MostEccentricity + 1e-4, Validity.OutOfRange, $"eccentricity_ratio is {eccentricity:0.###}, above the {MostEccentricity} to which the solver is tested."),
            (bearing.BearingNumber(speedRpm) > MostBearingNumber * 1.001, Validity.OutOfRange,
                $"bearing_number is {bearing.BearingNumber(speedRpm):G4}, above the {MostBearingNumber} to which the solver is tested."),
            (bearing.ClearanceM > 0.02 * bearing.RadiusM, Validity.OutOfRange, "clearance_m is over 2 % of radius_m, and the Reynolds equation holds only for a thin film. Check the units."),
            (refined.Solver.Film.Bore.Vibrates && bearing.Vibration?.FrequencyHz < 10 * fastestHz, Validity.OutOfRange,
                "vibration_frequency_hz is under ten times the frequency of the shaft's motion, so a mean over its cycle is doubtful. Check with gas.orbit and method march."),
            (knudsen > MostKnudsen, "rarefied",
                $"The Knudsen number at the thinnest film, {1e6 * minFilmM:G3} um, is {knudsen:G2}. Above {MostKnudsen} the gas slips at the walls, and carries less than the model says."),
        ];
        return [.. refined.Warnings, .. checks.Where(check => check.Applies).Select(check => new ModelWarning(check.Code, check.Message))];
    }

    /// <summary>The load, the eccentricity and the attitude angle.</summary>
    private static double[] BalanceValues(FilmSolver solver, Loading loading)
    {
        Equilibrium.Restore(solver, loading);
        Planar shaft = solver.Film.Shaft, direction = shaft.Length > 1e-9 ? shaft : Equilibrium.Yield(solver);
        return [solver.Film.Force().Y, shaft.Length, Math.Atan2(direction.X, -direction.Y)];
    }

    /// <summary>The error in the load, in the shaft's place against its offset or the gap that is left, and in its direction.</summary>
    private static double BalanceError(double[] a, double[] b) => Math.Max(
        Math.Max(Miss(a[..1], b[..1], 1e-9), Math.Abs(a[1] - b[1]) / Math.Max(Math.Min(a[1], Math.Max(1 - a[1], GasBearing.ContactRatio)), 1e-6)),
        a[1] < 1e-6 ? 0 : Math.Abs(Math.IEEERemainder(a[2] - b[2], Math.Tau)) / Math.Max(Math.Abs(a[2]), 0.05));

    private static double Miss(double[] a, double[] b, double floor) => a.Zip(b, (x, y) => Math.Abs(x - y)).Max() / Math.Max(a.Max(Math.Abs), floor);

    private static FilmBalance ToBalance(Refined<double[]> refined, Loading loading)
    {
        (Film film, double attitude) = (refined.Solver.Film, Math.Abs(refined.Values[2]) < 1e-9 ? 0 : refined.Values[2]);
        double eccentricity = loading.EccentricityRatio ?? (refined.Values[1] < 1e-12 ? 0 : refined.Values[1]);
        double loadN = loading.LoadN ?? (Math.Abs(refined.Values[0]) < 1e-13 ? 0 : refined.Values[0] * film.Bore.Bearing.ForceUnitN);
        double gap = film.Bore.Gap(Planar.Polar(eccentricity, attitude - (Math.PI / 2)));
        return new(loadN, eccentricity, attitude, gap * film.Bore.Bearing.ClearanceM, refined.Grid, new(() => Pressure(film)));
    }

    private static PressureField Pressure(Film film)
    {
        (FilmGrid grid, GasBearing bearing, double[] gauge) = (film.Grid, film.Bore.Bearing, film.GaugePressure());
        int cells = 2 * grid.Plan.HalfAlong;
        double[] Row(int ring) => ring == 0 || ring == cells ? new double[grid.Around]
            : ring > grid.Rings ? Row(cells - ring)
            : Array.ConvertAll(gauge[((ring - 1) * grid.Around)..(ring * grid.Around)], pressure => pressure * bearing.AmbientPressurePa);
        return new(
            grid.AnglesRad,
            [.. Enumerable.Range(0, cells + 1).Select(ring => bearing.LengthM * (2 * ring <= cells ? grid.Places[ring] : 1 - grid.Places[cells - ring]))],
            [.. Enumerable.Range(0, cells + 1).Select(Row)]);
    }
}
