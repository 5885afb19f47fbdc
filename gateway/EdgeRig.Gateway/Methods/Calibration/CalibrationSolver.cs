using System.Numerics;
using EdgeRig.Gateway.Rigs;
using EdgeRig.Inputs.Units;
using EdgeRig.Protocol;
using static EdgeRig.Gateway.Methods.Findings;

namespace EdgeRig.Gateway.Methods.Calibration;

/// <summary>Works out a rig from a calibration's points, one step on top of the other. A step that fails its own check throws.</summary>
/// <remarks>docs/calibration.md gives the equations. The second probe and load cell are calibrated when they are connected.</remarks>
internal sealed class CalibrationSolver(Rig rig, References references, string date)
{
    private const double ConnectedU = 0.05, LeastPhaseURad = 0.02 * Math.PI / 180;

    public Rig Rig { get; private set; } = rig;

    public List<string> Report { get; } = [];

    private Channel Cell => Rig[Roles.ForceX];

    private Channel Probe => Rig[Roles.ProbeX];

    public void Solve(string step, CalibrationPoint[] points)
    {
        Action<CalibrationPoint[]> solve = step switch
        {
            CalibrationSteps.Probe => ProbeCurves,
            CalibrationSteps.Force => ForceGains,
            CalibrationSteps.Phase => Phases,
            CalibrationSteps.Mass => MovingMass,
            _ => Frame,
        };
        solve([.. points.Where(point => point.Channels.Count > 0)]);
    }

    private static void Require(bool holds, string step, string finding)
    {
        if (!holds)
        {
            throw new EdgeRigException("calibration_failed", $"The {step} step fails its check: {finding}");
        }
    }

    private static double OmegaSquared(CalibrationPoint point) => Math.Pow(Math.Tau * point.ToneFrequencyHz, 2);

    private void Replace(Channel channel) => Rig = Rig with { Channels = [.. Rig.Channels.Select(each => each.Role == channel.Role ? channel : each)] };

    private Channel Dated(Channel channel) => channel with { CalibratedOn = date, CalibratedSerial = channel.Serial };

    private Complex Stiffness(CalibrationPoint point, Channel cell) => point.Phasor(cell) / point.Phasor(Probe);

    private static bool IsConnected(CalibrationPoint[] points, Channel channel, string step)
    {
        bool isConnected = points.All(point => point.Channels[channel.Role].RelativeU() < ConnectedU);
        Require(isConnected || channel.Role is Roles.ForceY or Roles.ProbeY, step, $"{channel.Name} does not show the tone. Check its cable, and that the mass is mounted.");
        return isConnected;
    }

    // The curve turned round is gap = a + b V + c V gap, which is linear in a, b and c.
    private void ProbeCurves(CalibrationPoint[] points)
    {
        foreach (Channel probe in Rig.Channels.Where(channel => channel.IsProbe))
        {
            (double Volts, double GapM)[] pairs = [.. points.Select(point => (point.Channels[probe.Role].MeanV, point.Reference))];
            bool follows = pairs.Max(pair => pair.Volts) - pairs.Min(pair => pair.Volts) > 0.05;
            Require(follows || probe.Role == Roles.ProbeY, CalibrationSteps.Probe, $"{probe.Name} reads the same at every gap. Check its cable, and that the gap was changed.");
            if (!follows)
            {
                continue;
            }
            var curved = new StraightFit(pairs.Select(pair => ((double[])[1, pair.Volts, pair.Volts * pair.GapM], pair.GapM, references.GapUM)));
            bool isCurved = Math.Abs(curved.Parameters[2]) > 3 * curved.U(0, 0, 1);
            StraightFit fit = isCurved ? curved : new StraightFit(pairs.Select(pair => ((double[])[1, pair.Volts], pair.GapM, references.GapUM)));
            (double zeroM, double bend) = (fit.Parameters[0], isCurved ? fit.Parameters[2] : 0);
            double metresPerVolt = fit.Parameters[1] + (zeroM * bend), strayM = isCurved ? (metresPerVolt / bend) - zeroM : 0;
            Require(fit.RmsMiss <= (3 * references.GapUM) + 0.1e-6 && strayM >= 0 && zeroM > 0, CalibrationSteps.Probe, $"no capacitance probe's curve passes through the readings of {probe.Name}, which it misses by {Quantity.Motion.Show(fit.RmsMiss, 2)} rms. Check each gap, and that the probe does not clip.");
            Replace(Dated(probe) with
            {
                Sensitivity = 1 / metresPerVolt,
                SensitivityURatio = (isCurved ? fit.U(bend, 1, zeroM) : fit.U(0, 1)) / Math.Abs(metresPerVolt),
                NominalGapM = zeroM,
                StrayGapM = strayM,
                OffsetUV = (isCurved ? fit.U(1, 0, 0) : fit.U(1, 0)) / Math.Abs(metresPerVolt),
            });
            Report.Add($"{probe.Name}: {1e-3 / metresPerVolt:0.000} mV/um ± {100 * Rig[probe.Role].SensitivityURatio:0.00} % at {Quantity.Motion.Show(zeroM)}; the curve misses by {Quantity.Motion.Show(fit.RmsMiss, 2)} rms");
        }
    }

    // With and without the known mass, so that the cell's own end mass drops out.
    private void ForceGains(CalibrationPoint[] points)
    {
        CalibrationPoint[] loaded = [.. points.Where(point => point.Reference > 0)];
        foreach (Channel cell in Rig.Channels.Where(channel => !channel.IsProbe && IsConnected(loaded, channel, CalibrationSteps.Force)))
        {
            var gain = new StraightFit(loaded.Select(point =>
            {
                CalibrationPoint bare = points.First(each => each.Reference == 0 && each.FrequencyHz == point.FrequencyHz);
                Complex ratio = ((Stiffness(bare, cell) / OmegaSquared(bare)) - (Stiffness(point, cell) / OmegaSquared(point))) / point.Reference;
                return ((double[])[1], Math.CopySign(ratio.Magnitude, ratio.Real), Math.Max(ratio.Magnitude, 1e-3) * point.RatioU(cell, Probe));
            }));
            double factor = gain.Parameters[0];
            Require(Math.Abs(factor) is > 0.1 and < 10 && gain.RmsMiss < 0.01 * Math.Abs(factor), CalibrationSteps.Force, $"{cell.Name} weighs the mass at {factor:G3} times its value, give or take {gain.RmsMiss:G2}. Check the mass's value, and that it is tight.");
            Replace(Dated(cell) with { Sensitivity = cell.Sensitivity * factor, SensitivityURatio = Combined(gain.U(1) / factor, references.MassUKg / references.MassKg, Probe.GainU) });
            Report.Add($"{cell.Name}: {1e3 * Rig[cell.Role].Sensitivity:0.000} mV/N ± {100 * Rig[cell.Role].SensitivityURatio:0.00} %");
        }
    }

    // A mass's force is exactly opposite to its motion. Only differences of phase matter, so the first load cell is the reference.
    private void Phases(CalibrationPoint[] points)
    {
        IsConnected(points, Cell, CalibrationSteps.Phase);
        foreach (Channel channel in Rig.Channels.Where(each => each.Role != Roles.ForceX && IsConnected(points, each, CalibrationSteps.Phase)))
        {
            double leadRad = 0;
            var fit = new StraightFit(points.Select(point =>
            {
                Complex ratio = point.Phasor(channel) / point.Phasor(Cell) * (channel.IsProbe ? -1 : 1);
                leadRad += Math.IEEERemainder(ratio.Phase - leadRad, Math.Tau);
                return ((double[])[1, -Math.Tau * point.ToneFrequencyHz], leadRad, double.Hypot(point.RatioU(channel, Cell), LeastPhaseURad));
            }));
            Require(
                fit.RmsMiss < double.DegreesToRadians(1) && Math.Abs(fit.Parameters[0]) < double.DegreesToRadians(20),
                CalibrationSteps.Phase,
                $"the phase of {channel.Name} is not a small angle and a delay: it starts at {double.RadiansToDegrees(fit.Parameters[0]):0} degrees and strays by {double.RadiansToDegrees(fit.RmsMiss):0.0}. Do the force step first, and check that the mass is tight.");
            Replace(channel with { PhaseRad = channel.PhaseRad + fit.Parameters[0], PhaseURad = double.Hypot(fit.U(1, 0), LeastPhaseURad), DelayS = channel.DelayS + fit.Parameters[1], DelayUS = fit.U(0, 1) });
            Report.Add($"{channel.Name}: delay {1e6 * Rig[channel.Role].DelayS:0.00} ± {1e6 * fit.U(0, 1):0.00} us, phase {double.RadiansToDegrees(Rig[channel.Role].PhaseRad):0.000} deg");
        }
        Replace(Cell with { PhaseURad = 0, DelayUS = 0 });
    }

    private void MovingMass(CalibrationPoint[] points)
    {
        var fit = new StraightFit(points.Select(point =>
            ((double[])[-OmegaSquared(point)], Stiffness(point, Cell).Real, Stiffness(point, Cell).Magnitude * point.RatioU(Cell, Probe))));
        double massKg = fit.Parameters[0], massUKg = Combined(fit.U(1), massKg * Cell.GainU, massKg * Probe.GainU);
        Require(massKg > -1e-4 && fit.RmsMiss < 1e3 + (0.02 * massKg * OmegaSquared(points[^1])), CalibrationSteps.Mass, "with no ring, the load cell feels something other than a mass. Check that the bush touches nothing.");
        Rig = Rig with { Fixture = Rig.Fixture with { MovingMassKg = massKg > 3 * massUKg ? massKg : 0, MovingMassUKg = massUKg, CalibratedOn = date } };
        Report.Add($"moving mass: {1e3 * Rig.Fixture.MovingMassKg:0.000} ± {1e3 * massUKg:0.000} g");
    }

    // The spring over its reading is a - b f^2, where a should be 1 and the resonance is the root of a / b.
    private void Frame(CalibrationPoint[] points)
    {
        Complex Reading(CalibrationPoint point) => Stiffness(point, Cell) + (Rig.Fixture.MovingMassKg * OmegaSquared(point));
        IsConnected(points, Cell, CalibrationSteps.Frame);
        var fit = new StraightFit(points.Select(point =>
            ((double[])[1, -Math.Pow(point.ToneFrequencyHz, 2)], point.Reference / Reading(point).Real, point.Reference / Reading(point).Magnitude * point.RatioU(Cell, Probe))));
        (double level, double fall) = (fit.Parameters[0], fit.Parameters[1]);
        double allowed = 3 * Combined(references.SpringURatio, Cell.GainU, Probe.GainU, fit.U(1, 0)), worstLagDeg = points.Max(point => Math.Abs(double.RadiansToDegrees(Reading(point).Phase)));
        Require(Math.Abs(level - 1) <= allowed, CalibrationSteps.Frame, $"the steel spring reads {Quantity.Stiffness.Show(references.SpringNPerM / level)}, which is more than {100 * allowed:0.0} % from its stated {Quantity.Stiffness.Show(references.SpringNPerM)}. Check that value, and do the probe and force steps.");
        Require(worstLagDeg < 1, CalibrationSteps.Frame, $"the steel spring seems to damp, by up to {worstLagDeg:0.0} degrees. Do the phase step, and check that the spring is tight.");
        Require(points.Length >= 3 && fit.RmsMiss < 0.01 && fall * Math.Pow(points[^1].FrequencyHz, 2) > -0.01, CalibrationSteps.Frame, "the readings do not follow one resonance above 450 Hz. Do the mass step, and look for a loose part in the frame.");

        bool resonates = fall > 5 * fit.U(0, 1) && fall * Math.Pow(points[^1].FrequencyHz, 2) > 0.001;
        double resonanceHz = resonates ? Math.Sqrt(level / fall) : 0, highestHz = Rig.Nominal.Fixture.UsableToHz;
        Rig = Rig with
        {
            Fixture = Rig.Fixture with
            {
                ResonanceHz = resonanceHz,
                ResonanceUHz = resonates ? resonanceHz / 2 * fit.U(1 / level, -1 / fall) : 0,
                UsableToHz = resonates ? Math.Min(highestHz, Math.Floor(Fixture.NearResonance * resonanceHz)) : highestHz,
                CalibratedOn = date,
            },
        };
        Report.Add($"frame: {(resonates ? $"resonance at {resonanceHz:0.0} ± {Rig.Fixture.ResonanceUHz:0.0} Hz" : "no resonance found")}; usable to {Rig.Fixture.UsableToHz} Hz; the spring reads {100 * ((1 / level) - 1):+0.00;-0.00} %");
    }
}
