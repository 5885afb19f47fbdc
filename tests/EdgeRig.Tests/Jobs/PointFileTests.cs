using EdgeRig.Jobs;
using EdgeRig.Tests.Support;
using static EdgeRig.Tests.Jobs.JobTest;

namespace EdgeRig.Tests.Jobs;

public class PointFileTests
{
    private const string Keys = "frequency_hz,stiffness_n_per_m,damping_ns_per_m";

    // Each holds 1500 N/m and 8 N s/m at 100 Hz, and 3000 N/m and 2 N s/m at 400 Hz.
    [Theory]
    [InlineData($"{Keys}\n100,1500,8\n400,3000,2")]
    [InlineData("\uFEFFf,k,c\r\nkHz, kN/m, N*s/m\r\n0.1,1.5,8\r\n\r\n0.4,3,2\r\n")]
    [InlineData("Ring 7\nDate;2024-01-02\n\nFrequency [Hz];Stiffness (kN/m);Damping, Ns/m\n100;1,5;8\n400;3,0;2\nEnd of data")]
    [InlineData("\"frequency_hz\",\"stiffness_n_per_m\",\"damping_ns_per_m\",note\n100.0,\"1,500\",8,\"a, b\"\n400.0,\"3,000\",2,")]
    [InlineData("frequency_khz\tstiffness_kn_per_m\tdamping_ns_per_m\n0.1\t1.5\t8\n0.4\t3\t2")]
    [InlineData("# a note\nfrequency_hz  stiffness_n_per_m  damping_ns_per_m\n100  1500  8\n400  3000  2")]
    [InlineData("frequency,stiffness,damping\n100 Hz,1.5 kN/m,8 N*s/m\n400 Hz,3 kN/m,2 N*s/m")]
    [InlineData($"index,{Keys},flags\n0,100,1500,8,\n1,250,9,-1,clipped hum\n2,400,3000,2,")]
    public void Usual_forms_of_a_table_give_the_same_fit(string text)
    {
        JobAnswer fit = Fit(text);
        Assert.Null(fit.Error);
        Near(1500 / Math.Sqrt(Math.Tau * 100), fit.Number("stiffness_coefficient"), 1e-9);
        Near(8 * Math.Tau * 100, fit.Number("damping_coefficient"), 1e-9);
    }

    [Theory]
    [InlineData("f,k,c\n100,1500,8\n400,3000,2", "the column f has no unit")]
    [InlineData($"{Keys}\n100,1500,8\n400,NaN,2", "points.csv:3: stiffness_n_per_m is NaN")]
    [InlineData($"{Keys}\n100,1500,8\n400,-3,2", "points.csv:3: stiffness_n_per_m cannot be -3")]
    [InlineData($"{Keys}\n100,1500,8\n400,3,5,2", "points.csv:3: this row has 4 cells")]
    [InlineData("frequency_hz;stiffness_n_per_m;damping_ns_per_m\n100;1,500;8\n400;3,000;2", "decimals or thousands")]
    [InlineData("f (Hz),k (N),c (Ns/m)\n100,1500,8\n400,3000,2", "is not a stiffness")]
    [InlineData("frequency_hz,stiffness_n_per_m\n100,1500\n400,3000", "no damping_ns_per_m")]
    [InlineData("", "no row of headings")]
    public void A_doubtful_table_is_refused_with_its_cause(string text, string cause) => Assert.Contains(cause, Fit(text).Error.Message);

    [Theory]
    [InlineData($"{Keys},flags\n100,1500,8,\n200,1,1,clipped\n400,3000,2,", "points_left_out")]
    [InlineData($"{Keys}\n100,1500,8\n200,,1\n400,3000,2", "points_left_out")]
    [InlineData($"{Keys},squeeze\n100,1500,8,0.1\n400,3000,2,0.2", "mixed_specimens")]
    [InlineData($"{Keys},temperature_k\n100,1500,8,293\n400,3000,2,313", "mixed_specimens")]
    public void What_the_fit_passes_over_is_said(string text, string code) => Assert.Equal([code], Fit(text).Codes());

    private static JobAnswer Fit(string text)
    {
        using var scratch = new Scratch();
        return Ask("fit.power-law", new { points_file = scratch.Write("points.csv", text) });
    }
}
