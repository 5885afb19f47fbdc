using EdgeRig.Gateway.Methods;
using EdgeRig.Protocol;
using EdgeRig.Protocol.Messages;

namespace EdgeRig.Gateway.Exports;

/// <summary>What can be said of stored runs without changing them.</summary>
public static class RunReview
{
    /// <summary>The other runs are interpolated between their unflagged points, and never extrapolated.</summary>
    public static RunComparison Compare(IReadOnlyList<RunResult> runs)
    {
        SweepPoint[] reference = Sound(runs[0]);
        (List<ComparedPoint> points, List<Notice> warnings) = ([], []);
        foreach (RunResult run in runs.Skip(1))
        {
            // The same sensors with the same calibration make the same error twice, and it cancels in the change.
            bool sharesCalibration = (run.Node, run.Method, Json.Write(run.Rig)) == (runs[0].Node, runs[0].Method, Json.Write(runs[0].Rig));
            SweepPoint[] own = Sound(run);
            int before = points.Count;
            foreach (SweepPoint first in reference)
            {
                if (own.LastOrDefault(point => point.FrequencyHz <= first.FrequencyHz) is SweepPoint below && own.FirstOrDefault(point => point.FrequencyHz >= first.FrequencyHz) is SweepPoint above)
                {
                    points.Add(Compare(run.Run, first, below, above, sharesCalibration));
                }
            }
            if (points.Count == before)
            {
                warnings.Add(new Notice("no_overlap", $"Runs {runs[0].Run} and {run.Run} have no band of unflagged points in common."));
            }
        }
        return new RunComparison([.. runs.Select(run => run.Run)], [.. points.OrderBy(point => point.FrequencyHz)], warnings);
    }

    /// <summary>Of the unflagged points, or of all where every one is flagged.</summary>
    internal static BudgetShare[] Budget(IEnumerable<SweepPoint> all)
    {
        SweepPoint[] points = [.. all.GroupBy(point => point.Flags.Count > 0).OrderBy(group => group.Key).Take(1).SelectMany(group => group)];
        double stiffness = Findings.Combined(points.Select(point => point.StiffnessNPerM)), damping = Findings.Combined(points.Select(point => point.DampingNsPerM));
        return [.. points.SelectMany(point => point.Budget).GroupBy(line => line.Source).Select(lines => new BudgetShare(
            lines.Key, Findings.Combined(lines.Select(line => line.StiffnessUNPerM)) / stiffness, Findings.Combined(lines.Select(line => line.DampingUNsPerM)) / damping, lines.First().Common))];
    }

    private static SweepPoint[] Sound(RunResult run) => [.. run.Points.Select(RunPoint.Read).OfType<SweepPoint>().Where(point => point.Flags.Count == 0).OrderBy(point => point.FrequencyHz)];

    private static ComparedPoint Compare(string run, SweepPoint first, SweepPoint below, SweepPoint above, bool sharesCalibration)
    {
        double share = above.FrequencyHz == below.FrequencyHz ? 0 : Math.Log(first.FrequencyHz / below.FrequencyHz) / Math.Log(above.FrequencyHz / below.FrequencyHz);
        (double Value, double Change, double U) Of(Func<SweepPoint, double> value, Func<BudgetLine, double> line)
        {
            // Rubber's k and c are nearly power laws, so those are what is interpolated.
            (double low, double high) = (value(below), value(above));
            double here = low * high > 0 ? low * Math.Pow(high / low, share) : double.Lerp(low, high, share);
            double UOf(SweepPoint point) => Findings.Combined(point.Budget.Where(each => !(each.Common && sharesCalibration)).Select(line));
            double interpolationU = (here - double.Lerp(low, high, share)) / 2;   // by how much two fair ways of doing it differ
            return (here, (here / value(first)) - 1, Findings.Combined(UOf(first), double.Lerp(UOf(below), UOf(above), share), interpolationU) / Math.Abs(value(first)));
        }
        var stiffness = Of(point => point.StiffnessNPerM, line => line.StiffnessUNPerM);
        var damping = Of(point => point.DampingNsPerM, line => line.DampingUNsPerM);
        return new ComparedPoint(run, first.FrequencyHz, stiffness.Value, damping.Value, stiffness.Change, stiffness.U, damping.Change, damping.U);
    }
}
