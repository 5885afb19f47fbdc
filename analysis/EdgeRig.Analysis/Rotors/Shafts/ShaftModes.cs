using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace EdgeRig.Analysis.Rotors.Shafts;

/// <summary>A shaft's receptances and critical speeds in forward whirl at its own speed, by beam elements.</summary>
/// <remarks>Every mode of the mesh is summed, so the receptances are the mesh's exactly.</remarks>
public sealed class ShaftModes
{
    /// <summary>The mesh gives this many critical speeds to about 0.2 % on a slender shaft.</summary>
    public const int TrustedModes = 6;

    private const int Elements = 48;

    // 1 / w^2 of each mode. It is negative for one that gyroscopic stiffening keeps ahead of the speed for ever.
    private readonly double[] _slowness;
    private readonly double[][] _shapes;

    /// <param name="stations">The places between which receptances are wanted, each with the JSON key that gave it.</param>
    public ShaftModes(Shaft shaft, params (string Key, double PositionM)[] stations)
    {
        shaft.Validate();
        Array.ForEach(stations, station => shaft.CheckPosition(station.Key, station.PositionM));
        List<double> nodes = Mesh(shaft, stations.Select(station => station.PositionM));
        int DeflectionAt(double position) => 2 * nodes.IndexOf(nodes.MinBy(node => Math.Abs(node - position)));
        (Matrix<double> stiffness, Matrix<double> inertia) = Assemble(shaft, nodes);
        foreach (ShaftDisk disk in shaft.Disks)
        {
            int at = DeflectionAt(disk.PositionM);
            inertia[at, at] += disk.MassKg;
            inertia[at + 1, at + 1] += disk.DiametralInertiaKgM2 - disk.PolarInertiaKgM2;
        }
        List<int> free = [.. Enumerable.Range(0, 2 * nodes.Count)];
        foreach (ShaftSupport support in shaft.Supports)
        {
            int at = DeflectionAt(support.PositionM);
            stiffness[at, at] += support.StiffnessNPerM ?? 0;
            free.RemoveAll(unknown => (unknown == at && support.StiffnessNPerM is null) || (unknown == at + 1 && support.Clamped));
        }
        Matrix<double> Free(Matrix<double> whole) => Matrix<double>.Build.Dense(free.Count, free.Count, (i, j) => whole[free[i], free[j]]);
        (_slowness, Matrix<double> modes) = Solve(Free(stiffness), Free(inertia));
        _shapes = Array.ConvertAll(stations, station => free.IndexOf(DeflectionAt(station.PositionM)) is >= 0 and int row ? modes.Row(row).ToArray() : new double[free.Count]);
        double slowest = _slowness.Max();
        CriticalSpeedsHz = [.. _slowness.Where(slowness => slowness > 1e-12 * slowest).Select(slowness => 1 / (Math.Tau * Math.Sqrt(slowness))).Order()];
    }

    /// <summary>Ascending.</summary>
    public IReadOnlyList<double> CriticalSpeedsHz { get; }

    /// <summary>The deflection at one station for a unit force at another, in m/N.</summary>
    public double Receptance(int station, int other, double frequencyHz)
    {
        double squared = Math.Pow(Math.Tau * frequencyHz, 2), sum = 0;
        for (int mode = 0; mode < _slowness.Length; mode++)
        {
            // Exactly on a critical speed, stand a rounding beside it: the damped response is smooth there.
            double detuning = 1 - (squared * _slowness[mode]);
            sum += _shapes[station][mode] * _shapes[other][mode] / (Math.Abs(detuning) < 1e-9 ? 1e-9 : detuning);
        }
        return sum;
    }

    /// <summary>The modes have unit stiffness and not unit mass, since gyroscopic terms can make the inertia indefinite.</summary>
    private static (double[] Slowness, Matrix<double> Modes) Solve(Matrix<double> stiffness, Matrix<double> inertia)
    {
        var unsolvable = new ModelException("sections", "The shaft's sections, disks and supports differ too much in size to be solved. Check their units.");
        Matrix<double> factor;
        try
        {
            factor = stiffness.Cholesky().Factor;
        }
        catch (ArgumentException)
        {
            throw unsolvable;
        }
        Matrix<double> root = factor.Inverse(), reduced = (root * inertia).TransposeAndMultiply(root);
        // A pivot that is a sliver of its diagonal has lost its digits.
        if (!(reduced.FrobeniusNorm() < 1e100) || Enumerable.Range(0, factor.RowCount).Any(i => !(factor[i, i] * factor[i, i] > 1e-14 * stiffness[i, i])))
        {
            throw unsolvable;
        }
        Evd<double> modes = ((reduced + reduced.Transpose()) / 2).Evd(Symmetricity.Symmetric);
        return ([.. modes.EigenValues.Select(value => value.Real)], root.TransposeThisAndMultiply(modes.EigenVectors));
    }

    private static List<double> Mesh(Shaft shaft, IEnumerable<double> stations)
    {
        IEnumerable<double> ends = Enumerable.Range(1, shaft.Sections.Count).Select(count => shaft.Sections.Take(count).Sum(section => section.LengthM));
        List<double> nodes = [0];
        foreach (double place in ends.Concat(stations).Concat(shaft.Disks.Select(disk => disk.PositionM)).Concat(shaft.Supports.Select(support => support.PositionM)).Order())
        {
            double from = nodes[^1];
            int count = place - from > shaft.SamePlaceM ? (int)Math.Ceiling(Elements * (place - from) / shaft.LengthM) : 0;
            nodes.AddRange(Enumerable.Range(1, count).Select(i => from + ((place - from) * i / count)));
        }
        return nodes;
    }

    private static (Matrix<double> Stiffness, Matrix<double> Inertia) Assemble(Shaft shaft, List<double> nodes)
    {
        Matrix<double> stiffness = Matrix<double>.Build.Dense(2 * nodes.Count, 2 * nodes.Count), inertia = stiffness.Clone();
        (int section, double end) = (0, shaft.Sections[0].LengthM);
        for (int i = 0; i + 1 < nodes.Count; i++)
        {
            while ((nodes[i] + nodes[i + 1]) / 2 > end && section + 1 < shaft.Sections.Count)
            {
                end += shaft.Sections[++section].LengthM;
            }
            (Matrix<double> k, Matrix<double> m) = BeamElement.Of(shaft, shaft.Sections[section], nodes[i + 1] - nodes[i]);
            stiffness.SetSubMatrix(2 * i, 2 * i, stiffness.SubMatrix(2 * i, 4, 2 * i, 4) + k);
            inertia.SetSubMatrix(2 * i, 2 * i, inertia.SubMatrix(2 * i, 4, 2 * i, 4) + m);
        }
        return (stiffness, inertia);
    }
}
