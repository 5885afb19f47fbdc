using EdgeRig.Inputs;
using EdgeRig.Inputs.Toml;
using EdgeRig.Inputs.Units;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeRig.VirtualBench.Mechanics;

/// <summary>A spring in series with a dashpot.</summary>
public readonly record struct MaxwellArm(double StiffnessNPerM, double TimeS);

/// <summary>
/// Al-Bender's rig. A moving-coil shaker drives the bush; the rings join it to a support; the support rides on the load cell and
/// carries the probe. One ring is K(w) = k + i w c + the sum over arms of k_j (i w t_j) / (1 + i w t_j).
/// </summary>
public sealed record DirectFixture(double StiffnessNPerM, double DampingNsPerM, IReadOnlyList<MaxwellArm> Arms) : IFixture
{
    // A 45 N shaker like Al-Bender's, wound for the 12.2 V that full drive gives.
    private const double CoilOhm = 4, CoilH = 0.15e-3, FullDriveV = 12.2, SuspensionNPerM = 12e3, SupportKg = 0.5;
    private const int MostArms = 32;

    /// <summary>A piezo cell of 13 pC/N into 1 nF and 1 Gohm.</summary>
    public SensorKit Sensors { get; } = new(NominalGapM: 100e-6, VoltsPerNewton: 13e-3, ForceCornerHz: 0.16, ForceNoiseN: 0.5e-3, OverloadN: 200);

    public int Rings { get; init; } = 1;

    public double ShakerForceN { get; init; } = 45;

    /// <summary>Armature, stinger and bush.</summary>
    public double MovingMassKg { get; init; } = 0.08;

    /// <summary>Of the support on the load cell, undamped. Null for a stiff frame.</summary>
    public double? ResonanceHz { get; init; }

    public static DirectFixture Read(TomlSection root)
    {
        Bounds stiffness = new(0, 1e11);
        TomlSection specimen = root.Section("specimen").Allow("stiffness", "damping", "arms", "rings");
        TomlSection shaker = root.Section("shaker").Allow("force", "moving_mass");
        IReadOnlyList<TomlSection> arms = specimen.Sections("arms");
        if (arms.Count > MostArms)
        {
            throw specimen.Error("arms", $"there are {arms.Count} arms.", $"Use at most {MostArms}.");
        }
        var usual = new DirectFixture(
            specimen.Value("stiffness", Quantity.Stiffness, stiffness),
            specimen.OptionalValue("damping", Quantity.Damping, new(0, 1e7)) ?? 0,
            [.. arms.Select(arm => new MaxwellArm(arm.Allow("stiffness", "time").Value("stiffness", Quantity.Stiffness, stiffness), arm.Value("time", Quantity.Time, new(1e-9, 1e9))))]);
        return usual with
        {
            Rings = specimen.OptionalWholeNumber("rings", new(1, 100)) ?? usual.Rings,
            ShakerForceN = shaker.OptionalValue("force", Quantity.Force, new(0, 1000)) ?? usual.ShakerForceN,
            MovingMassKg = shaker.OptionalValue("moving_mass", Quantity.Mass, new(0.005, 10)) ?? usual.MovingMassKg,
            ResonanceHz = root.Section("fixture").Allow("resonance").OptionalValue("resonance", Quantity.Frequency, new(50, 30e3)),
        };
    }

    public IMechanics Start(double stepS)
    {
        // Each quantity is a row of weights on the states, so the equations below read as they would on paper.
        int frameStates = ResonanceHz is null ? 0 : 2, order = 3 + frameStates + Arms.Count;
        Vector<double> State(int index) => Vector<double>.Build.Dense(order + 1, each => each == index ? 1 : 0);
        Vector<double> current = State(0), bush = State(1), bushSpeed = State(2), volts = State(order), still = State(-1);
        Vector<double> support = frameStates > 0 ? State(3) : still, supportSpeed = frameStates > 0 ? State(4) : still;

        Vector<double> across = bush - support;
        Vector<double>[] armStretch = [.. Arms.Select((_, arm) => across - State(3 + frameStates + arm))];
        Vector<double> ringForce = Rings * Arms.Zip(armStretch, (arm, stretch) => arm.StiffnessNPerM * stretch)
            .Aggregate((StiffnessNPerM * across) + (DampingNsPerM * (bushSpeed - supportSpeed)), (sum, force) => sum + force);
        Vector<double> cellForce = ResonanceHz is double hertz ? SupportKg * Math.Pow(Math.Tau * hertz, 2) * support : ringForce;
        double newtonsPerAmp = ShakerForceN * CoilOhm / FullDriveV;

        Vector<double>[] frameSlopes = frameStates > 0 ? [supportSpeed, (ringForce - cellForce) / SupportKg] : [];
        Vector<double>[] slopes =
        [
            (volts - (CoilOhm * current) - (newtonsPerAmp * bushSpeed)) / CoilH,
            bushSpeed,
            ((newtonsPerAmp * current) - (SuspensionNPerM * bush) - ringForce) / MovingMassKg,
            .. frameSlopes,
            .. Arms.Zip(armStretch, (arm, stretch) => stretch / arm.TimeS),
        ];
        return new Moving(new LinearSystem(Matrix<double>.Build.DenseOfRowVectors(slopes), stepS), across.ToArray(), cellForce.ToArray());
    }

    private sealed class Moving(LinearSystem system, double[] motionWeights, double[] forceWeights) : IMechanics
    {
        public Pair MotionM => new(system.Output(motionWeights), 0);

        public Pair ForceN => new(system.Output(forceWeights), 0);

        public void Step(Pair shakersV, double toneHz) => system.Step(shakersV.X);
    }
}
