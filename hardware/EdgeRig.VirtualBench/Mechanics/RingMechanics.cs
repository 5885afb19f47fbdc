using MathNet.Numerics.LinearAlgebra;

namespace EdgeRig.VirtualBench.Mechanics;

/// <summary>The equations of a <see cref="RingFixture"/>, as one linear system.</summary>
internal sealed class RingMechanics : IMechanics
{
    // A 45 N shaker like Al-Bender's, wound for the 12.2 V that full drive gives.
    private const double CoilOhm = 4, CoilH = 0.15e-3, FullDriveV = 12.2, SuspensionNPerM = 12e3;
    private const double SupportKg = 0.5, CellEndKg = 0.012;

    private readonly RingFixture _rig;
    private readonly double _stepS;
    private ViscoelasticRing _ring;
    private Equations _now;
    private double _toneHz;

    public RingMechanics(RingFixture rig, double stepS)
    {
        (_rig, _stepS) = (rig, stepS);
        _ring = RingAt(toneHz: 100);
        _now = Build();
    }

    public Pair MotionM => new(_now.System.Output(_now.MotionX), _now.MotionY is null ? 0 : _now.System.Output(_now.MotionY));

    public Pair ForceN => new(_now.System.Output(_now.ForceX), _now.ForceY is null ? 0 : _now.System.Output(_now.ForceY));

    public void Step(Pair shakersV, double toneHz)
    {
        // The frequency changes only with the drive at zero, so new equations can start from rest.
        if (toneHz != _toneHz && (_toneHz = toneHz) > 0 && RingAt(toneHz) is var ring && ring != _ring)
        {
            _ring = ring;
            _now = Build();
        }
        _now.System.Step(shakersV.X);
    }

    private ViscoelasticRing RingAt(double toneHz) =>
        _rig.SpringNPerM is null && _rig.MassOnCellsKg is null ? _rig.Ring.At(toneHz) : new ViscoelasticRing((_rig.SpringNPerM ?? 0) / _rig.Rings, 0, []);

    // Each quantity is a row of weights on the states, so the equations read as they would on paper.
    private Equations Build()
    {
        bool isOnCells = _rig.MassOnCellsKg is not null, isRiding = !isOnCells && _rig.SpringNPerM is null && _rig.RidingMassKg is not null;
        bool farSideMoves = isRiding || (!isOnCells && _rig.ResonanceHz is not null);
        int firstArm = farSideMoves ? 5 : 3, order = firstArm + _ring.Arms.Count;
        Vector<double> State(int index) => Vector<double>.Build.Dense(order + 1, each => each == index ? 1 : 0);
        Vector<double> current = State(0), bush = State(1), bushSpeed = State(2), volts = State(order), still = State(-1);
        Vector<double> far = farSideMoves ? State(3) : still, farSpeed = farSideMoves ? State(4) : still, across = bush - far;

        Vector<double>[] armStretch = [.. _ring.Arms.Select((_, arm) => across - State(firstArm + arm))];
        Vector<double> ringForce = _rig.Rings * _ring.Arms.Zip(armStretch, (arm, stretch) => arm.StiffnessNPerM * stretch)
            .Aggregate((_ring.StiffnessNPerM * across) + (_ring.DampingNsPerM * (bushSpeed - farSpeed)), (sum, force) => sum + force);
        Vector<double> heldForce = isRiding ? still : farSideMoves ? SupportKg * Math.Pow(Math.Tau * (_rig.ResonanceHz ?? 0), 2) * far : ringForce;
        double newtonsPerAmp = _rig.ShakerForceN * CoilOhm / FullDriveV, onCellsKg = _rig.MassOnCellsKg + CellEndKg ?? 0;
        Vector<double> bushAcceleration = ((newtonsPerAmp * current) - (SuspensionNPerM * bush) - ringForce) / (_rig.ArmatureKg + onCellsKg);
        Vector<double> farAcceleration = (ringForce - heldForce) / (isRiding ? _rig.RidingMassKg ?? 0 : SupportKg);

        Vector<double>[] farSlopes = farSideMoves ? [farSpeed, farAcceleration] : [];
        var system = new LinearSystem(
            Matrix<double>.Build.DenseOfRowVectors(
            [
                (volts - (CoilOhm * current) - (newtonsPerAmp * bushSpeed)) / CoilH,
                bushSpeed,
                bushAcceleration,
                .. farSlopes,
                .. _ring.Arms.Zip(armStretch, (arm, stretch) => stretch / arm.TimeS),
            ]),
            _stepS);
        return isOnCells ? new(system, [.. bush], [.. onCellsKg * bushAcceleration], [.. bush], [.. onCellsKg * bushAcceleration])
            : isRiding ? new(system, [.. bush], [.. still], [.. far])
            : new(system, [.. across], [.. heldForce + (_rig.MovingMassKg * (bushAcceleration - farAcceleration))]);
    }

    private sealed record Equations(LinearSystem System, double[] MotionX, double[] ForceX, double[]? MotionY = null, double[]? ForceY = null);
}
