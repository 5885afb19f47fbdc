using System.Numerics;
using EdgeRig.Gateway.Store;
using EdgeRig.Protocol;
using EdgeRig.Protocol.Messages;
using EdgeRig.Tests.Support;
using static EdgeRig.Tests.Support.RunResults;

namespace EdgeRig.Tests.Gateway;

/// <summary>Whole runs, through MQTT and the firmware, against the closed form of the bench's ring.</summary>
public class DirectMethodTests
{
    private static void AssertMeasures(Ring ring, RunResult run, double amplitude = 2.5e-6)
    {
        run.AssertCompleted();
        Assert.All(run.RingPoints(), point =>
        {
            Complex truth = ring.At(point.FrequencyHz);
            AssertNear(truth.Real, point.StiffnessNPerM, 0.01);
            AssertNear(truth.Imaginary / (Math.Tau * point.FrequencyHz), point.DampingNsPerM, 0.02);
            AssertNear(amplitude, point.AmplitudeM, 0.02);
            Assert.InRange(point.StiffnessUNPerM / point.StiffnessNPerM, 0.002, 0.01);
            Assert.Empty(point.Flags);
        });
    }

    [Theory, InlineData(0.03), InlineData(0.2), InlineData(1), InlineData(10)]
    public async Task Soft_and_stiff_rings_read_true_at_every_multiple_of_the_mains(double scale)
    {
        Ring ring = Ring.Usual.Times(scale);
        RunResult run = await Lab.Measure(ring.Bench(seed: (int)(100 * scale)), Lab.Plan());
        Assert.Equal(Enumerable.Range(2, 15).Select(multiple => 50.0 * multiple), run.RingPoints().Select(point => point.FrequencyHz));
        AssertMeasures(ring, run);
    }

    [Fact]
    public async Task A_ring_with_no_static_stiffness_is_not_pushed_into_the_probe()
    {
        var ring = new Ring(0, 20, (100e3, 4e-3), (100e3, 0.5e-3));
        AssertMeasures(ring, await Lab.Measure(ring.Bench(), Lab.Plan(points: 3, fromHz: 800, toHz: 100)));
    }

    [Theory, InlineData("0.5 um", 0.5e-6), InlineData("20 um", 20e-6)]
    public async Task The_probes_curve_is_taken_out_at_any_amplitude(string amplitude, double metres)
    {
        RunResult run = await Lab.Measure(Ring.Usual.Bench(), Lab.Plan(points: 3, amplitude));
        AssertMeasures(Ring.Usual, run, metres);
        Assert.All(run.RingPoints(), point => Assert.InRange(point.Distortion, 0, 0.01));   // the bare curve would give 7.5 % at 20 um
    }

    [Theory, InlineData(10, 100), InlineData(12, 1400)]
    public async Task A_log_sweep_holds_from_the_lowest_frequency(double fromHz, double toHz)
    {
        var ring = new Ring(300e3, 100, (600e3, 10e-3), (600e3, 1e-3));
        RunResult run = await Lab.Measure(ring.Bench(), Lab.Plan(points: 3, fromHz: fromHz, toHz: toHz, sweep: "spacing = \"log\""));
        AssertMeasures(ring, run);
        Assert.Equal(Math.Sqrt(fromHz * toHz), run.RingPoints()[1].FrequencyHz, 0.001);
    }

    [Fact]
    public async Task Several_rings_are_reported_as_one() =>
        AssertMeasures(Ring.Usual, await Lab.Measure(Ring.Usual.Bench("rings = 2"), Lab.Plan(points: 2, specimen: "rings = 2")));

    [Fact]
    public async Task With_perfect_parts_only_noise_is_left()
    {
        RunResult run = await Lab.Measure(Ring.Usual.Bench("[errors]\ngain_spread = 0\nphase_spread = \"0 deg\""), Lab.Plan(points: 4));
        Assert.All(run.RingPoints(), point =>
        {
            Complex truth = Ring.Usual.At(point.FrequencyHz), read = new(point.StiffnessNPerM, point.DampingNsPerM * Math.Tau * point.ToneFrequencyHz);
            Assert.Equal(0, (read / truth).Phase, 0.001);
            AssertNear(truth.Magnitude, read.Magnitude, 0.0025);   // the ADC's offset moves the probe's slope by up to 0.15 %
        });
    }

    [Fact]
    public async Task Only_the_rig_file_tells_the_gateway_of_a_sensors_error()
    {
        string bench = Ring.Usual.Bench("[errors]\nprobe_gain = 1.07\nprobe_delay = \"18 us\""), plan = Lab.Plan(points: 2);
        RingPoint wrong = (await Lab.Measure(bench, plan)).RingPoints()[1];
        Complex expected = Ring.Usual.At(800) / 1.07 * Complex.FromPolarCoordinates(1, Math.Tau * 800 * 18e-6);
        AssertNear(expected.Real, wrong.StiffnessNPerM, 0.015);
        AssertMeasures(Ring.Usual, await Lab.Measure(bench, plan, "[channels.mine]\nrole = \"probe_x\"\nsensitivity = \"21.4 mV/um\"\ndelay = \"40.5 us\""));
    }

    [Fact]
    public async Task A_frame_resonance_inflates_the_reading_as_its_closed_form_says()
    {
        RunResult run = await Lab.Measure(Ring.Usual.Bench("[fixture]\nresonance = \"1.2 kHz\""), Lab.Plan(points: 2, fromHz: 200));
        Assert.Equal(2, run.Points.Count);
        Assert.All(run.RingPoints(), point => AssertNear(Ring.Usual.At(point.FrequencyHz).Real / (1 - Math.Pow(point.FrequencyHz / 1200, 2)), point.StiffnessNPerM, 0.01));
    }

    [Fact]
    public async Task The_stated_uncertainty_covers_the_error_when_noise_and_hum_dominate()
    {
        const string Perfect = "[errors]\ngain_spread = 0\nphase_spread = \"0 deg\"\n[noise]\nprobe_hum = \"30 nm\"";
        const string Rig = "[channels.probe_x]\nsensitivity_u = 0\nphase_u = \"0 deg\"\n[channels.force_x]\nsensitivity_u = 0\nphase_u = \"0 deg\"";
        List<double> errors = [];
        foreach (int seed in Enumerable.Range(1, 6))
        {
            RunResult run = await Lab.Measure(Ring.Usual.Bench(Perfect, seed), Lab.Plan(points: 29, "0.15 um"), Rig);
            errors.AddRange(run.RingPoints().Select(point => (point.StiffnessNPerM - Ring.Usual.At(point.FrequencyHz).Real) / point.StiffnessUNPerM));
        }
        Assert.Equal(174, errors.Count);
        Assert.InRange(Math.Sqrt(errors.Average(error => error * error)), 0.7, 1.25);
    }

    [Fact]
    public async Task Over_many_benches_the_error_has_the_stated_size()
    {
        List<double> errors = [];
        foreach (int seed in Enumerable.Range(1, 40))
        {
            RingPoint point = (await Lab.Measure(Ring.Usual.Bench(seed: seed), Lab.Plan(points: 1, fromHz: 300))).RingPoints()[0];
            errors.Add((point.StiffnessNPerM - Ring.Usual.At(300).Real) / point.StiffnessUNPerM);
            errors.Add((point.DampingNsPerM - (Ring.Usual.At(300).Imaginary / (Math.Tau * 300))) / point.DampingUNsPerM);
        }
        Assert.InRange(Math.Sqrt(errors.Average(error => error * error)), 0.75, 1.25);
    }

    [Fact]
    public async Task Each_frequency_starts_at_low_drive_and_every_point_can_be_computed_again_from_the_store()
    {
        await using Lab lab = await Lab.Start(Ring.Usual.Bench());
        RunResult run = await lab.Run(Lab.Plan(points: 3));
        await using var store = RunArchive.Open(lab.Data);
        var plan = store.PlanOf(run.Run).Procedure;
        var bursts = Enumerable.Range(0, run.Bursts).Select(number => store.ReadBurst(run.Run, number)).ToList();

        Assert.Equal(("noise", 0), (bursts[0].Capture.Purpose, bursts[0].Capture.Level));
        Assert.Equal(3, run.Points.Count);
        Assert.All(run.RingPoints(), point =>
        {
            Assert.InRange(bursts.First(burst => burst.Point == point.Index).DriveLevel, 0, point.DriveLevel / 2);
            Assert.Equal(Json.Write(point), Json.Write((RingPoint)plan.Recompute(run.Points[point.Index], number => bursts[number])));
        });
    }
}
