using System.Numerics;
using EdgeRig.Protocol.Messages;
using EdgeRig.VirtualBench.Mechanics;

namespace EdgeRig.Benchmarks;

/// <summary>Unflagged points against their rings' closed form.</summary>
internal sealed class RingErrors
{
    private readonly List<(RingPoint Point, double K, double C)> _sound = [];
    private int _all;

    public static Complex Truth(ViscoelasticRing ring, double hertz)
    {
        var s = new Complex(0, Math.Tau * hertz);
        return ring.Arms.Aggregate(ring.StiffnessNPerM + (s * ring.DampingNsPerM), (sum, arm) => sum + (arm.StiffnessNPerM * s * arm.TimeS / (1 + (s * arm.TimeS))));
    }

    public void Add(ViscoelasticRing ring, RunResult run)
    {
        _all += run.PointsPlanned;
        _sound.AddRange(run.Points.Select(RunPoint.Read).OfType<RingPoint>().Where(point => point.Flags.Count == 0)
            .Select(point => (point, Truth(ring, point.FrequencyHz).Real, Truth(ring, point.FrequencyHz).Imaginary / (Math.Tau * point.FrequencyHz))));
    }

    public override string ToString() =>
        $"{_sound.Count} of {_all} points unflagged, at {_sound.Min(each => each.Point.AmplitudeM) * 1e6:0.000} to {_sound.Max(each => each.Point.AmplitudeM) * 1e6:0.000} um\n"
        + Line("k", [.. _sound.Select(each => (each.Point.StiffnessNPerM / each.K, each.Point.StiffnessUNPerM / each.K))]) + "\n"
        + Line("c", [.. _sound.Select(each => (each.Point.DampingNsPerM / each.C, each.Point.DampingUNsPerM / each.C))]);

    private static string Line(string name, (double Ratio, double U)[] values) =>
        $"  {name}: worst error {values.Max(each => Math.Abs(each.Ratio - 1)):P2}; largest stated uncertainty {values.Max(each => each.U):P2}; "
        + $"within two of them {values.Average(each => Math.Abs(each.Ratio - 1) <= 2 * each.U ? 1 : 0):P1}";
}
