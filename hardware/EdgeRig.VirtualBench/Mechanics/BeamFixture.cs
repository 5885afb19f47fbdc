using EdgeRig.Analysis.Dampers;
using EdgeRig.Inputs;
using EdgeRig.Inputs.Toml;
using EdgeRig.Inputs.Units;
using EdgeRig.Shared;

namespace EdgeRig.VirtualBench.Mechanics;

/// <summary>Rig 1 of Siew et al.: a damper's journal on a beam, which two shakers push through load cells. The beam has one mode each way.</summary>
public sealed record BeamFixture(double ClearanceM) : IFixture
{
    // Large shakers on class-D amplifiers: 200 N at the 12.2 V of full drive.
    private const double FullDriveV = 12.2, CoilS = 1e-3, ArmatureKg = 0.4, SuspensionNPerM = 20e3, BackEmfNsPerM = 150;
    private const double WallNPerM = 1e9;
    private const int DelaySteps = 1 << 13;

    private static readonly string[] LinearKeys = ["stiffness", "damping", "added_mass", "cross_stiffness"];

    /// <summary>Strain-gauge cells, and probes five times the ring rig's, so that an orbit can fill the clearance.</summary>
    public SensorKit Sensors { get; } = new(NominalGapM: 500e-6, VoltsPerNewton: 4e-3, ForceCornerHz: 0, ForceNoiseN: 17e-3, OverloadN: 300);

    public double MassKg { get; init; } = 10.4;

    public Pair StiffnessNPerM { get; init; } = new(225e3, 225e3);

    public double DampingNsPerM { get; init; }

    /// <summary>All zero for a dry damper.</summary>
    public FilmCoefficients LinearFilm { get; init; }

    public (Damper Damper, DamperModel Model)? ModelledFilm { get; init; }

    public double ShakerForceN { get; init; } = 200;

    /// <summary>Shaker Y over shaker X.</summary>
    public double ShakerGain { get; init; } = 1;

    /// <summary>By how much shaker Y lags.</summary>
    public double ShakerPhaseRad { get; init; }

    public static BeamFixture Read(TomlSection root)
    {
        TomlSection specimen = root.Section("specimen").Allow(["clearance", "model", .. LinearKeys, .. DamperSection.Keys]);
        TomlSection beam = root.Section("fixture").Allow("mass", "stiffness", "stiffness_y", "damping");
        TomlSection shaker = root.Section("shaker").Allow("force", "gain_y", "lag_y");
        Bounds stiffness = new(0, 1e9), damping = new(0, 1e7);
        var usual = new BeamFixture(DamperSection.ReadClearance(specimen));
        double stiffnessX = beam.OptionalValue("stiffness", Quantity.Stiffness, stiffness) ?? usual.StiffnessNPerM.X;
        return usual with
        {
            MassKg = beam.OptionalValue("mass", Quantity.Mass, new(0.01, 1e4)) ?? usual.MassKg,
            StiffnessNPerM = new Pair(stiffnessX, beam.OptionalValue("stiffness_y", Quantity.Stiffness, stiffness) ?? stiffnessX),
            DampingNsPerM = beam.OptionalValue("damping", Quantity.Damping, damping) ?? 0,
            ModelledFilm = ReadModel(specimen),
            LinearFilm = new FilmCoefficients(
                specimen.OptionalValue("stiffness", Quantity.Stiffness, stiffness) ?? 0,
                specimen.OptionalValue("damping", Quantity.Damping, damping) ?? 0,
                specimen.OptionalValue("added_mass", Quantity.Mass, new(0, 1e4)) ?? 0,
                specimen.OptionalValue("cross_stiffness", Quantity.Stiffness, new(-1e9, 1e9)) ?? 0),
            ShakerForceN = shaker.OptionalValue("force", Quantity.Force, new(0, 1e4)) ?? usual.ShakerForceN,
            ShakerGain = shaker.OptionalValue("gain_y", Quantity.Ratio, new(-3, 3)) ?? usual.ShakerGain,
            ShakerPhaseRad = shaker.OptionalValue("lag_y", Quantity.Angle, new(-Math.PI / 4, Math.PI / 4)) ?? usual.ShakerPhaseRad,
        };
    }

    public IMechanics Start(double stepS) => new Moving(this, stepS);

    private static (Damper, DamperModel)? ReadModel(TomlSection specimen)
    {
        if (!specimen.Has("model") && !DamperSection.Keys.Any(specimen.Has))
        {
            return null;
        }
        if (LinearKeys.FirstOrDefault(specimen.Has) is string linear)
        {
            throw specimen.Error(linear, $"{linear} is for a linear damper, and this one has a model's inputs.", "Give one kind or the other.");
        }
        string name = specimen.Choice("model", [.. DamperModels.All.Select(each => each.Name())]);
        DamperModel model = DamperModels.All.First(each => each.Name() == name);
        return (DamperSection.Read(specimen, model), model);
    }

    private sealed class Moving(BeamFixture rig, double stepS) : IMechanics
    {
        private readonly QuasiSteadyFilm? _film = rig.ModelledFilm is var (damper, model) ? new QuasiSteadyFilm(damper, model) : null;
        private readonly Axis _x = new(rig.StiffnessNPerM.X, rig, stepS), _y = new(rig.StiffnessNPerM.Y, rig, stepS);

        public Pair MotionM => new(_x.PlaceM, _y.PlaceM);

        public Pair ForceN => new(_x.CellN, _y.CellN);

        public void Step(Pair shakersV, double toneHz)
        {
            (double x, double y) = (_x.NextPlaceM, _y.NextPlaceM);
            double ratio = Math.Sqrt((x * x) + (y * y)) / rig.ClearanceM;
            FilmCoefficients film = _film?.At(toneHz, ratio) ?? rig.LinearFilm;
            film = ratio > 1 ? film with { StiffnessNPerM = film.StiffnessNPerM + (WallNPerM * (1 - (1 / ratio))) } : film;

            int lagSteps = toneHz > 0 ? (int)Math.Clamp(rig.ShakerPhaseRad / (Math.Tau * toneHz * stepS), 1 - DelaySteps, DelaySteps - 1) : 0;
            double newtonsPerVolt = rig.ShakerForceN / FullDriveV;
            _x.Step(newtonsPerVolt * shakersV.X, Math.Max(-lagSteps, 0), film, -film.CrossStiffnessNPerM * y);
            _y.Step(newtonsPerVolt * rig.ShakerGain * shakersV.Y, Math.Max(lagSteps, 0), film, film.CrossStiffnessNPerM * x);
        }
    }

    // Newmark's average acceleration, which adds no damping of its own.
    private sealed class Axis(double beamNPerM, BeamFixture rig, double stepS)
    {
        private readonly double[] _demandsN = new double[DelaySteps];
        private double _coilN, _speed, _acceleration;
        private int _steps;

        public double PlaceM { get; private set; }

        public double NextPlaceM => PlaceM + (stepS * _speed) + (stepS * stepS / 4 * _acceleration);

        /// <summary>The coil's force, less what the shaker's own armature takes.</summary>
        public double CellN => _coilN - (ArmatureKg * _acceleration) - (BackEmfNsPerM * _speed) - (SuspensionNPerM * PlaceM);

        public void Step(double demandN, int lagSteps, FilmCoefficients film, double otherN)
        {
            _steps = (_steps + 1) & (DelaySteps - 1);
            _demandsN[_steps] = demandN + 1e-30;   // keeps a rig at rest from decaying into subnormal numbers, which are slow
            _coilN += (_demandsN[(_steps - lagSteps) & (DelaySteps - 1)] - _coilN) * stepS / CoilS;

            double mass = rig.MassKg + ArmatureKg + film.AddedMassKg, damping = rig.DampingNsPerM + BackEmfNsPerM + film.DampingNsPerM;
            double stiffness = beamNPerM + SuspensionNPerM + film.StiffnessNPerM;
            double place = NextPlaceM, speed = _speed + (stepS / 2 * _acceleration);
            _acceleration = (_coilN + otherN - (damping * speed) - (stiffness * place)) / (mass + (stepS / 2 * damping) + (stepS * stepS / 4 * stiffness));
            (PlaceM, _speed) = (place + (stepS * stepS / 4 * _acceleration), speed + (stepS / 2 * _acceleration));
        }
    }
}
