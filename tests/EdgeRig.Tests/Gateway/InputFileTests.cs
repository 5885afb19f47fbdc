using System.Text;
using CsCheck;
using EdgeRig.Gateway.Methods;
using EdgeRig.Gateway.Rigs;
using EdgeRig.Inputs;
using EdgeRig.Protocol;
using EdgeRig.Tests.Support;
using EdgeRig.VirtualBench;

namespace EdgeRig.Tests.Gateway;

public class InputFileTests
{
    private static readonly Dictionary<string, (string Text, Action<TextFile> Read)> Kinds = new()
    {
        ["plan"] = (Lab.Plan(), file => Plan.Read(file, RigFile.None)),
        ["bench"] = (Ring.Usual.Bench(), file => BenchFile.Read(file)),
        ["damper"] = (File.ReadAllText(Path.Combine(Folders.Repository, "examples", "damper", "plan.toml")), file => Plan.Read(file, RigFile.None)),
        ["beam"] = (File.ReadAllText(Path.Combine(Folders.Repository, "examples", "damper", "bench.toml")), file => BenchFile.Read(file)),
        ["rig"] = (File.ReadAllText(Path.Combine(Folders.Repository, "hardware", "nominal-rig.toml")), file => RigFile.Read(file)),
    };

    [Theory]
    [InlineData("plan", "\"1.78 mm\"", "1.78", "4: cord_diameter = 1.78 has no unit. Write cord_diameter = \"1.78 mm\".")]
    [InlineData("plan", "\"1.78 mm\"", "1.78 mm", "4: this is not valid TOML*Write cord_diameter = \"1.78 mm\"")]
    [InlineData("plan", "amplitude", "amplitud", "11: amplitud is not a key of [sweep]. Did you mean amplitude?")]
    [InlineData("plan", "[sweep]", "[sweeps]", "7: sweeps is not a key of the file. Did you mean sweep?")]
    [InlineData("plan", "method", "methd", "1: methd is not a key of the file. Did you mean method?")]
    [InlineData("plan", "\"direct\"", "\"drect\"", "1: method = \"drect\" is not known. Did you mean direct?")]
    [InlineData("plan", "\"15 %\"", "15", "5: squeeze = 15 is out of range. Write squeeze = \"15 %\".")]
    [InlineData("plan", "\"15 %\"", "\"100 %\"", "5: squeeze = \"100 %\" is out of range. It must be at least 0 % and below 100 %.")]
    [InlineData("plan", "points = 15", "points = 10001", "10: points = 10001 is out of range. It must be at least 1 and at most 10000.")]
    [InlineData("plan", "points = 15", "points = 1.5", "10: points = 1.5 is not a whole number")]
    [InlineData("plan", "points = 15", "", "7: [sweep] has no points. Add points")]
    [InlineData("plan", "points = 15", "points = 15\npoints = 3", "11: this is not valid TOML")]
    [InlineData("plan", "800 Hz", "80 kHz", "9: to = \"80 kHz\" is out of range")]
    [InlineData("plan", "2.5 um", "2.5 N", "11: amplitude = \"2.5 N\" is not a length.")]
    [InlineData("plan", "2.5 um", "2.5 mm", "11: amplitude = \"2500 um\" is above the rig's displacement limit")]
    [InlineData("plan", "method", "schema_version = 2\nmethod", "1: the file's schema_version is newer")]
    [InlineData("bench", "\"300000 N/m\"", "\"-3 N/m\"", "4: stiffness = \"-3 N/m\" is out of range")]
    [InlineData("bench", "\"300000 N/m\"", "nan", "4: stiffness = NaN does not start with a number")]
    [InlineData("bench", "time = \"0.002 s\"", "tim = \"0.002 s\"", "6: tim is not a key of [specimen.arms]. Did you mean time?")]
    [InlineData("damper", "0.72 mm", "0.2 mm", "11: groove_clearance is 0.2 mm, less than the clearance")]
    [InlineData("damper", "density", "supply_pressure = \"1 bar\"\ndensity", "13: supply_pressure is 100 kPa, but no pipes")]
    [InlineData("damper", "force = \"25 N\"", "amplitude = \"0.22 mm\"", "23: amplitude = \"220 um\" is not inside the clearance")]
    [InlineData("damper", "force = \"25 N\"", "", "19: [sweep] needs either amplitude or force.")]
    [InlineData("damper", "25 N", "250 N", "23: force = \"250 N\" is above the rig's force limit")]
    [InlineData("damper", "[fixture]", "[fixture]\nbaseline = \"latest\"", "17: mass and baseline both describe the dry rig.")]
    [InlineData("beam", "model = \"tan\"", "model = \"tan\"\ndamping = \"5 N*s/m\"", "8: damping is for a linear damper")]
    [InlineData("rig", "\"20 mV/um\"", "\"20 mV/N\"", "30: sensitivity = \"20 mV/N\" is not a voltage per length.")]
    [InlineData("rig", "\"13 mV/N\"", "\"0 mV/N\"", "8: sensitivity = 0 mV/N is not a usable sensor's.")]
    [InlineData("rig", "slot = 0", "slot = 1", "7: channels force_x and force_y have the same slot.")]
    [InlineData("rig", "role = \"force_y\"", "role = \"force_x\"", "16: channels force_x and force_y both have the role force_x.")]
    [InlineData("rig", "gain_db = 12", "calibrated_on = \"01/02/2026\"", "13: calibrated_on = \"01/02/2026\" is not a date")]
    public void A_wrong_file_gets_its_name_line_cause_and_remedy(string kind, string right, string wrong, string message)
    {
        (string text, Action<TextFile> read) = Kinds[kind];
        string actual = Assert.Throws<InputException>(() => read(new TextFile("x.toml", text.Replace(right, wrong)))).Message;
        Assert.Matches("^x.toml:" + System.Text.RegularExpressions.Regex.Escape(message).Replace("\\*", ".*"), actual);
    }

    [Theory, InlineData("plan"), InlineData("bench"), InlineData("rig"), InlineData("damper"), InlineData("beam")]
    public void No_damage_to_a_file_gives_anything_but_an_input_error(string kind)
    {
        (string text, Action<TextFile> read) = Kinds[kind];
        Gen.Select(Gen.Int[0, text.Length - 9], Gen.Int[0, 8], Gen.String[Gen.Char["\"'[]{}=.,#\n -e09\\\0é"], 0, 4]).Seeded().Sample(
            (at, removed, inserted) => Record.Exception(() => read(new TextFile("x.toml", text.Remove(at, removed).Insert(at, inserted)))) is null or InputException,
            iter: 1500);
    }

    [Theory, InlineData("utf-8"), InlineData("utf-16"), InlineData("utf-16BE"), InlineData("latin1")]
    public void A_plan_reads_the_same_however_an_editor_saved_it(string encoding)
    {
        using var scratch = new Scratch();
        File.WriteAllText(scratch.PathOf("plan.toml"), Lab.Plan(amplitude: "2.5 µm").ReplaceLineEndings("\r\n"), Encoding.GetEncoding(encoding));
        Assert.Equal(2.5e-6, (double)Plan.Read(TextFile.Read(scratch.PathOf("plan.toml")), RigFile.None).Procedure.Settings["sweep"]["amplitude_m"]);
    }

    [Fact]
    public void Each_nominal_rig_file_states_the_whole_of_the_rig_that_the_gateway_assumes()
    {
        static string Read(string name, Rig other) => Json.Write(RigFile.Read(TextFile.Read(Path.Combine(Folders.Repository, "hardware", name))).Over(other));
        Assert.Equal(Json.Write(Rig.Nominal), Read("nominal-rig.toml", Rig.NominalBeam));
        Assert.Equal(Json.Write(Rig.NominalBeam), Read("nominal-beam-rig.toml", Rig.Nominal));
    }

    [Fact]
    public void Every_example_plan_and_its_bench_read_and_are_of_one_method()
    {
        string[] plans = Directory.GetFiles(Path.Combine(Folders.Repository, "examples"), "plan.toml", SearchOption.AllDirectories);
        Assert.InRange(plans.Length, 7, 1000);
        Assert.All(plans, plan => Assert.Equal(BenchFile.Read(TextFile.Read(plan.Replace("plan.toml", "bench.toml"))).Method, Plan.Read(TextFile.Read(plan), RigFile.None).Method));
    }

    [Fact]
    public void A_sensitivitys_uncertainty_may_be_written_in_its_own_unit()
    {
        Rig rig = RigFile.Read(new TextFile("rig.toml", "[channels.force_x]\nsensitivity = \"10 mV/N\"\nsensitivity_u = \"0.05 mV/N\"\ncalibrated_on = 2026-03-31")).Over(Rig.Nominal);
        Assert.Equal(0.005, rig[Roles.ForceX].SensitivityURatio, 1e-12);
        Assert.Equal("2026-03-31", rig[Roles.ForceX].CalibratedOn);
    }
}
