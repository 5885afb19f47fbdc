using System.Numerics;
using System.Text.Json.Nodes;
using CsCheck;
using EdgeRig.Analysis.Spectra;
using EdgeRig.Recordings;
using EdgeRig.Recordings.Transfer;
using EdgeRig.Tests.Support;

namespace EdgeRig.Tests.Recordings;

public class TransferTests : RecordingTest
{
    private const double Stiffness = 3e5, Damping = 120, RateHz = 2000, ToneHz = 250, Omega = Math.Tau * ToneHz;
    private const int Segment = 64, ToneLine = 8;

    /// <summary>F = k x + c x', written in the time domain so that it shares no sign convention with the estimator.</summary>
    private static string SpringAndDashpot(string forceUnit = "N", double newtons = 1, string motionUnit = "m", double motionSi = 1, int derivative = 0) =>
        $"Time (s),Force ({forceUnit}),Motion ({motionUnit})\n" + string.Concat(Enumerable.Range(0, 400).Select(i =>
        {
            double time = i / RateHz, x = 2e-6 * Math.Sin(Omega * time), v = 2e-6 * Omega * Math.Cos(Omega * time);
            return $"{time},{(40 + (Stiffness * x) + (Damping * v)) / newtons},{new[] { x, v, -Omega * Omega * x }[derivative] / motionSi}\n";
        }));

    private static double[] Noise(int seed, int count)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, count).Select(_ => random.NextDouble() - 0.5)];
    }

    private TransferFunction Estimate(string text, TransferRequest request) => TransferFunction.Estimate(Read(text), request);

    [Theory]
    [InlineData("N", 1, "m", 1, 0), InlineData("Newtons", 1, "um", 1e-6, 0), InlineData("kN", 1e3, "µm", 1e-6, 0), InlineData("mN", 1e-3, "microns", 1e-6, 0)]
    [InlineData("Pounds", 4.4482216152605, "g", 9.80665, 2), InlineData("lb", 4.4482216152605, "mils", 25.4e-6, 0), InlineData("lbf", 4.4482216152605, "in/s", 0.0254, 1)]
    [InlineData("newton", 1, "mm/s", 1e-3, 1), InlineData("kgf", 9.80665, "m/s²", 1, 2), InlineData("N", 1, "m/s2", 1, 2), InlineData("N", 1, "ms-2", 1, 2)]
    [InlineData("KN", 1e3, "G", 9.80665, 2), InlineData("N", 1, "mg", 9.80665e-3, 2), InlineData("N", 1, "mm/sec", 1e-3, 1), InlineData("N", 1, "Meters per second squared", 1, 2)]
    [InlineData("N", 1, "nm", 1e-9, 0), InlineData("N", 1, "ips", 0.0254, 1), InlineData("N", 1, "(m/s)/s", 1, 2), InlineData("N", 1, "MM", 1e-3, 0)]
    public void A_spring_and_dashpot_give_their_values_whichever_channel_excites(string forceUnit, double newtons, string motionUnit, double motionSi, int derivative)
    {
        foreach ((string excitation, string response) in new[] { ("Force", "Motion"), ("Motion", "Force") })
        {
            TransferFunction transfer = Estimate(SpringAndDashpot(forceUnit, newtons, motionUnit, motionSi, derivative), new(excitation, response, Segment));
            Assert.Equal(Stiffness, transfer.Stiffness[ToneLine].Value.StiffnessNPerM, 1e-8 * Stiffness);
            Assert.Equal(Damping, transfer.Stiffness[ToneLine].Value.DampingNsPerM, 1e-8 * Damping);
            Assert.Equal([ToneLine], transfer.MainLines);
            Assert.DoesNotContain("negative_damping", Codes(transfer.Warnings));
        }
    }

    [Fact]
    public void A_mass_lowers_the_stiffness_and_a_reversed_probe_is_warned_of()
    {
        Assert.Equal(-0.5 * Omega * Omega, DynamicStiffness.From(0.5, MotionKind.Acceleration, ToneHz).Value.StiffnessNPerM, 1e-6);
        Assert.Contains("negative_damping", Codes(Estimate(SpringAndDashpot(motionSi: -1), new("1", "2", Segment)).Warnings));
    }

    [Theory, InlineData("V", "m"), InlineData("g", "m/s^2"), InlineData("Nm", "mm"), InlineData("N", "Nm")]
    public void Other_units_give_no_stiffness_until_they_are_overruled(string first, string second)
    {
        string text = SpringAndDashpot(first, 1, second, 1e-6);
        Assert.Null(Estimate(text, new("1", "2", Segment)).Stiffness);
        TransferFunction overruled = Estimate(text, new("1", "2", Segment, "4kHz", ["1=N", "#2=um"]));
        Assert.Equal(Damping / 2, overruled.Stiffness[ToneLine].Value.DampingNsPerM, 1e-6);
    }

    [Fact]
    public void Blocks_of_any_size_give_the_same_estimate() =>
        Gen.Select(Gen.Int[4, 70], Gen.Int[1, 200]).Seeded().Sample(
            (segment, block) =>
            {
                (double[] x, double[] y) = (Noise(1, 500), Noise(2, 500));
                (TransferEstimator whole, TransferEstimator pieces) = (new(segment, SpectralWindow.Hann), new(segment, SpectralWindow.Hann));
                whole.Add(x, y);
                x.Chunk(block).Zip(y.Chunk(block)).ToList().ForEach(pair => pieces.Add(pair.First, pair.Second));
                Assert.Equal(whole.Lines(), pieces.Lines());
                Assert.Equal(1 + ((500 - segment) / (segment - (segment / 2))), pieces.Averages);
            },
            iter: 50);

    [Fact]
    public void Noise_on_the_response_lowers_the_coherence_but_leaves_H1_unbiased()
    {
        (double[] x, double[] noise) = (Noise(1, 100_000), Noise(2, 100_000));
        var estimator = new TransferEstimator(32, SpectralWindow.Hann);
        estimator.Add(x, [.. x.Zip(noise, (signal, error) => (2 * signal) + error)]);
        Assert.All(estimator.Lines(), line =>
        {
            Assert.InRange((line.H1 - 2).Magnitude, 0, 0.052);   // four standard errors over 6249 averages
            Assert.Equal(4 / 5.0, line.Coherence, 0.015);
        });
    }

    // A tone on a line leaks into its neighbour by half the window's second term over its first.
    [Theory, InlineData("hann", 0.5), InlineData("hamming", 0.23 / 0.54), InlineData("blackman", 0.25 / 0.42), InlineData("flattop", 0.96631), InlineData("boxcar", 0)]
    public void Each_window_has_its_published_leakage(string window, double neighbour)
    {
        IReadOnlyList<TransferLine> lines = Estimate(SpringAndDashpot(), new("1", "2", Segment, Window: window)).Lines;
        Assert.Equal(neighbour, Math.Sqrt(lines[ToneLine + 1].ExcitationShare / lines[ToneLine].ExcitationShare), 1e-5);
    }

    [Fact]
    public void A_channel_that_starts_late_stays_in_step()
    {
        double[] x = Noise(3, 200);
        string text = "t (s),a,b\n" + string.Concat(x.Select((value, i) => $"{i},{value},{(i < 5 ? "" : 3 * value)}\n"));
        Assert.All(Estimate(text, new("a", "b", 16)).Lines, line => Assert.InRange((line.H1 - new Complex(3, 0)).Magnitude, 0, 1e-12));
        Assert.All(Estimate(text, new("b", "a", 16)).Lines, line => Assert.Equal(1 / 3.0, line.H1.Real, 1e-12));
    }

    [Theory, InlineData("1", "1"), InlineData("#1", "2"), InlineData("2", "2"), InlineData("3", "Gap"), InlineData("gap", "Gap"), InlineData("Gap (um)", "Gap")]
    public void A_name_comes_before_a_position(string typed, string name) =>
        Assert.Equal(name, Estimate("x-axis,2,1,Gap (um)\n0,1,2,3\n1,2,1,0\n2,0,5,1\n3,4,1,1\n", new(typed, "#3")).Excitation.Name);

    [Theory]
    [InlineData("t (s),V,V\n0,1,2\n1,3,1\n", "V", "ambiguous_channel", "'#1' or '#2'")]
    [InlineData("t (s),Force,b\n0,1,2\n1,3,1\n", "Froce", "unknown_channel", "Did you mean Force?")]
    [InlineData("t (s),a,b\n0,1,2\n1,3,1\n", "0", "unknown_channel", "#1 a, #2 b")]
    [InlineData("t (s),a,b\n0,1,2\n1,3,1\n", "a", "too_few_samples", "only 2")]
    [InlineData("a,b\n1.5,2\n0.5,1\n2.5,3\n1.5,0\n", "a", "no_rate", "--rate")]
    [InlineData("t (s),a,b\n0,1,2\n1,3,1\n2,1,0\n5,2,2\n6,1,1\n", "a", "uneven_time", "data.txt:5: ")]
    [InlineData("t (s),a,b\n4,1,2\n3,3,1\n2,1,0\n1,2,2\n0,1,1\n", "a", "uneven_time", "backwards")]
    [InlineData("t (s),a,b\n0,1,2\n1,3,1\n2,,0\n3,2,2\n4,1,1\n", "a", "missing_values", "data.txt:4: ")]
    [InlineData("t (s),a,b\n0,0.1,2\n1,0.1,1\n2,0.1,0\n3,0.1,2\n4,0.1,1\n", "a", "dead_channel", "a is constant")]
    [InlineData("t (s),a,t (s),b\n0,1,0,2\n1,3,2,1\n2,1,4,0\n3,2,6,2\n", "a", "different_rates", "1 Hz and 0.5 Hz")]
    public void What_has_no_honest_answer_is_refused(string text, string excitation, string code, string words) =>
        AssertRefused(() => Estimate(text, new(excitation, "#2")), code, words);

    [Theory]
    [InlineData(1000, null, null, null, "at most 400"), InlineData(0, null, null, null, "too short")]
    [InlineData(null, "2000", null, null, "--rate 2000Hz"), InlineData(null, "0Hz", null, null, "above zero")]
    [InlineData(null, null, "N", null, "Force=N"), InlineData(null, null, "1=Nwetons", null, "unknown unit"), InlineData(null, null, null, "han", "Did you mean hann?")]
    public void A_bad_flag_shows_what_to_write(int? segment, string? rate, string? unit, string? window, string words) => Assert.Contains(
        words, Assert.Throws<EdgeRig.Inputs.InputException>(() => Estimate(SpringAndDashpot(), new("1", "2", segment, rate, unit is null ? null : [unit], window))).Message);

    [Fact]
    public async Task The_arrays_are_of_one_length_with_null_where_a_line_settles_nothing()
    {
        string text = "t (s),F (N),x (mm)\n" + string.Concat(Enumerable.Range(0, 64).Select(i => $"{i},{new[] { 2, 0, -2, 0 }[i % 4]},{new[] { 1, 0, -1, 0 }[i % 4]}\n"));
        JsonNode result = (await ChildProcess.EdgeRig("analyze", Scratch.Write("tone.csv", text), "--excitation", "F", "--response", "x", "--segment", "8", "--window", "rectangular", "--json")).Json;
        double?[] Array(string key) => [.. result[key].AsArray().Select(value => (double?)value)];
        Assert.Equal([0, 0.125, 0.25, 0.375, 0.5], Array("frequency_hz"));
        Assert.Equal([0, 0, 0.5, 0, 0], Array("h1_real"));
        Assert.Equal([0, 0, 1, 0, 0], Array("coherence"));
        Assert.Equal([null, null, 2000, null, null], Array("stiffness_n_per_m"));
        Assert.Equal([null, null, 0, null, null], Array("damping_ns_per_m"));
        Assert.Equal("dead_lines", (string)result["warnings"][0]["code"]);
    }

    [Fact]
    public async Task The_example_shows_its_three_tones_and_its_channels()
    {
        string path = Path.Combine(Folders.Repository, "examples", "recordings", "spring-dashpot.csv");
        TransferFunction transfer = TransferFunction.Estimate(Recording.Read(path), new("Force", "Gap", 200));
        Assert.Equal([100, 300, 600], transfer.MainLines.Select(line => Math.Round(transfer.FrequencyHz(line))));
        Assert.All(transfer.MainLines, line => Assert.Equal(Damping, transfer.Stiffness[line].Value.DampingNsPerM, 0.02 * Damping));
        Assert.Matches(@"2 +Gap +um +1000 +2000 ", (await ChildProcess.EdgeRig("inspect", path)).Stdout);
    }
}
