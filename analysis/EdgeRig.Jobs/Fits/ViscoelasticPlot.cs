using System.Numerics;
using EdgeRig.Analysis.Fitting;
using EdgeRig.Jobs.Plots;

namespace EdgeRig.Jobs.Fits;

internal static class ViscoelasticPlot
{
    public static Chart[] Draw(DynamicPoint[] points, int[][] sweeps, PronySeries prony, FractionalZener zener, ViscoelasticResult result, bool isModulus)
    {
        MasterCurveResult? master = result.MasterCurve;
        string frequency = master is null ? "Frequency, Hz" : "Reduced frequency, Hz";
        double[] hertz = [.. points.Select(point => point.FrequencyHz)], steps = Chart.Steps(hertz.Min(), hertz.Max(), log: true, count: 300);
        Chart Panel(string? title, string axis, Func<double, Complex, double> value)
        {
            double Measured(DynamicPoint point) => value(point.FrequencyHz, new Complex(point.Storage, point.Loss));
            var chart = new Chart(title, Chart.Log(frequency), Chart.Log(axis));
            // A model that dives far below the points must not flatten them.
            chart.Model.Axes[1].AbsoluteMinimum = points.Min(Measured) / 3;
            foreach ((int i, int[] sweep) in sweeps.Index())
            {
                string? label = master is null ? "measured" : sweeps.Length <= 4 || i == 0 || i == sweeps.Length - 1 ? $"{master.Shifts[i].TemperatureK - 273.15:0} °C" : null;
                chart.Points(label, sweep.Select(point => (hertz[point], Measured(points[point]))), style: i % 6, size: master is null ? 3.5 : 2.5);
            }
            return chart
                .Line($"{prony.Terms.Count}-arm Prony series", steps.Select(f => (f, value(f, prony.At(f)))), style: 6, solid: true)
                .Line("fractional Zener", steps.Select(f => (f, value(f, zener.At(f)))), style: 1);
        }

        (string storage, string loss) = isModulus ? ("storage", "loss") : ("stiffness", "damping");
        Chart[] charts =
        [
            Panel(
                master is null ? "Viscoelastic fit" : $"Master curve at {master.ReferenceTemperatureK - 273.15:0.#} °C",
                isModulus ? "Storage modulus, MPa" : "Stiffness, kN/m", (_, value) => value.Real / (isModulus ? 1e6 : 1e3)),
            isModulus ? Panel(null, "Loss modulus, MPa", (_, value) => value.Imaginary / 1e6)
                : master is null ? Panel(null, "Damping, N s/m", (f, value) => value.Imaginary / (Math.Tau * f))
                : Panel(null, "Loss stiffness w c, kN/m", (_, value) => value.Imaginary / 1e3),
            result.Prony.Residuals.Draw(Chart.Log(frequency), hertz, "Prony residual, %", storage, loss),
            result.FractionalZener.Residuals.Draw(Chart.Log(frequency), hertz, "Zener residual, %", storage, loss),
        ];
        return master is null ? charts : [.. charts, Shifts(master)];
    }

    private static Chart Shifts(MasterCurveResult master)
    {
        Chart chart = new Chart(null, Chart.Linear("Temperature, °C"), Chart.Linear("log10 of the shift")) { Height = 280 }
            .Points("free shifts", master.Shifts.Select(shift => (shift.TemperatureK - 273.15, shift.FreeLogShift)));
        if (master.Wlf is not WlfResult wlf)
        {
            return chart;
        }
        var law = new Wlf(wlf.C1, wlf.C2K, wlf.ReferenceTemperatureK);
        double offset = master.Shifts[^1].LogShift - law.LogShift(master.Shifts[^1].TemperatureK);
        return chart.Line(
            $"WLF, C1 = {Fields.Field.Rounded(wlf.C1, 3)}, C2 = {Fields.Field.Rounded(wlf.C2K, 3)} K at {wlf.ReferenceTemperatureK - 273.15:0.#} °C",
            Chart.Steps(wlf.TemperatureRangeK[0], wlf.TemperatureRangeK[1], log: false).Select(kelvin => (kelvin - 273.15, law.LogShift(kelvin) + offset)), style: 6, solid: true);
    }
}
