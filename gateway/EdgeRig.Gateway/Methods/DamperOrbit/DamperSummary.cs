using System.Numerics;
using System.Text.Json.Nodes;
using EdgeRig.Analysis;
using EdgeRig.Analysis.Dampers;
using EdgeRig.Analysis.Dampers.Identification;
using EdgeRig.Analysis.Fitting;
using EdgeRig.Protocol;
using EdgeRig.Protocol.Messages;

namespace EdgeRig.Gateway.Methods.DamperOrbit;

/// <summary>K, C and M through a run's unflagged points, their matrices where it turned both ways, and the models ranked against it.</summary>
internal static class DamperSummary
{
    private const int SlowestFrequencies = 3, MostRankedPoints = 24;

    public static Summary Of(DamperProcedure plan, IReadOnlyList<JsonObject> points)
    {
        DamperPoint[] usable = [.. points.Select(Json.Read<DamperPoint>).Where(point => point.Flags.Count == 0)];
        (JsonObject fits, List<Notice> warnings, IReadOnlyList<RankedDamperModel>? ranking) = ([], [.. Summary.LeftOut(points.Count, usable.Length)], null);
        T? Attempt<T>(string code, Func<Estimate<T>> analyse, string? unwanted = null)
            where T : class
        {
            try
            {
                Estimate<T> estimate = analyse();
                warnings.AddRange(estimate.Warnings.Where(each => each.Code != unwanted).Select(each => new Notice(each.Code, each.Message)));
                return estimate.Value;
            }
            catch (ModelException error)
            {
                warnings.Add(new Notice(code, error.Message));
                return null;
            }
        }

        if (plan.Fixture.Settings is null && points.Count > 0)
        {
            warnings.Add(new Notice("no_fixture", "The plan has no [fixture], so the values are those of the whole rig. That suits a dry baseline."));
        }
        OrbitPhasors[] orbits = Array.ConvertAll(usable, Phasors);
        MatrixFit? matrices = MatrixFit.CanFit(orbits) ? Attempt("no_fit", () => MatrixFit.Of(orbits)) : null;
        // Cross terms part the two directions, which is no fault of the fit once the matrices hold them.
        if (points.Count > 0 && Attempt("no_fit", () => Fit(usable), unwanted: matrices is null ? null : DamperFit.PoorFit) is DamperFit fit)
        {
            fits[DamperCoefficientsFit.Key] = Json.ToObject(Coefficients(fit, usable));
        }
        if (matrices is not null)
        {
            fits["matrices"] = Json.ToObject(Matrices(matrices));
        }
        if (plan.Damper is Damper damper && usable.Length > 0)
        {
            ranking = Attempt("no_ranking", () => ModelRanking.Of(damper, Forces(usable)))?.Select(each => new RankedDamperModel(each.Model.Name(), each.Cavitation.Name(), each.RmsMiss)).ToArray();
        }
        return new Summary(fits, [.. warnings.Distinct()], Ranking: ranking);
    }

    private static Estimate<DamperFit> Fit(IEnumerable<DamperPoint> points) => DamperFit.Of([.. points.Select(point => new StiffnessPoint(
        point.ToneFrequencyHz,
        new Complex(point.RadialForceN, point.TangentialForceN) / point.AmplitudeM,
        point.StiffnessUNPerM,
        point.TangentialForceUN / point.AmplitudeM,
        point.AmplitudeM))]);

    private static DamperCoefficientsFit Coefficients(DamperFit fit, DamperPoint[] points)
    {
        Fitted slowest = Fit(points.GroupBy(point => point.FrequencyHz).OrderBy(group => group.Key)
            .Where((group, place) => place < SlowestFrequencies || group.Key < 1.5 * fit.FromHz).SelectMany(group => group)).Value.StiffnessNPerM;

        // The fit cannot tell a calibration's trend from scatter, and would average it down. So each such error is carried through whole.
        DamperFit[] moved = [.. points.SelectMany(point => point.Budget).Where(line => line.Common).Select(line => line.Source).Distinct()
            .Select(source => Fit(points.Select(point => Moved(point, source))).Value)];
        double Uncertainty(Func<DamperFit, Fitted> term) => Math.Max(term(fit).U ?? 0, Findings.Combined(moved.Select(each => term(each).Value - term(fit).Value)));
        return new(fit.StiffnessNPerM.Value, fit.DampingNsPerM.Value, fit.AddedMassKg.Value, points.Length, points.Min(point => point.FrequencyHz), points.Max(point => point.FrequencyHz), fit.RmsMiss)
        {
            StiffnessUNPerM = Uncertainty(each => each.StiffnessNPerM),
            DampingUNsPerM = Uncertainty(each => each.DampingNsPerM),
            AddedMassUKg = Uncertainty(each => each.AddedMassKg),
            StaticStiffnessNPerM = slowest.Value,
            StaticStiffnessUNPerM = slowest.U,
        };
    }

    private static DamperPoint Moved(DamperPoint point, string source) => point.Budget.FirstOrDefault(line => line.Source == source) is not BudgetLine line ? point : point with
    {
        RadialForceN = point.RadialForceN + (line.StiffnessUNPerM * point.AmplitudeM),
        TangentialForceN = point.TangentialForceN + (line.DampingUNsPerM * Math.Tau * point.ToneFrequencyHz * point.AmplitudeM),
    };

    private static object Matrices(MatrixFit fit)
    {
        static double?[][] Each(Fitted[][] matrix, Func<Fitted, double?> part) => Array.ConvertAll(matrix, row => row.Select(part).ToArray());
        return new
        {
            StiffnessMatrixNPerM = Each(fit.StiffnessNPerM, term => term.Value),
            StiffnessMatrixUNPerM = Each(fit.StiffnessNPerM, term => term.U),
            DampingMatrixNsPerM = Each(fit.DampingNsPerM, term => term.Value),
            DampingMatrixUNsPerM = Each(fit.DampingNsPerM, term => term.U),
            AddedMassMatrixKg = Each(fit.AddedMassKg, term => term.Value),
            AddedMassMatrixUKg = Each(fit.AddedMassKg, term => term.U),
            fit.RmsMiss,
        };
    }

    private static OrbitPhasors Phasors(DamperPoint point) => new(
        point.ToneFrequencyHz,
        new(point.XRealM, point.XImagM),
        new(point.YRealM, point.YImagM),
        new(point.ForceXRealN, point.ForceXImagN),
        new(point.ForceYRealN, point.ForceYImagN),
        ForceUN: double.Hypot(point.RadialForceUN, point.TangentialForceUN));

    // Each point costs two solves of the film model, so a long sweep is thinned.
    private static ForcePoint[] Forces(DamperPoint[] points) =>
    [
        .. points.Chunk((points.Length + MostRankedPoints - 1) / MostRankedPoints).Select(chunk => chunk[0]).Select(point =>
            new ForcePoint(point.ToneFrequencyHz, point.OrbitRadiusRatio, point.RadialForceN, point.TangentialForceN, point.RadialForceUN, point.TangentialForceUN)),
    ];
}
