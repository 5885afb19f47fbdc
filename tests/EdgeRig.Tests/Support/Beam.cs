namespace EdgeRig.Tests.Support;

/// <summary>Bench files and plans for rig 1 of Siew et al.</summary>
public static class Beam
{
    public const string Stated = "mass = \"10.4 kg\"\nstiffness = \"225 kN/m\"", Mismatched = "[shaker]\ngain_y = 1.1\nlag_y = \"5 deg\"";

    public static string Linear(double stiffness = 100e3, double damping = 1000, double mass = 2) =>
        $"stiffness = \"{stiffness} N/m\"\ndamping = \"{damping} N*s/m\"\nadded_mass = \"{mass} kg\"";

    public static string Geometry(double grooveMm = 0.72) => $"""
        radius = "68.1 mm"
        land_length = "9.1 mm"
        groove_width = "3.8 mm"
        groove_clearance = "{grooveMm} mm"
        viscosity = "0.015 Pa*s"
        density = "870 kg/m^3"
        """;

    public static string Bench(string specimen, string more = "", int seed = 1) =>
        $"method = \"damper-orbit\"\nseed = {seed}\n[specimen]\nclearance = \"0.22 mm\"\n{specimen}\n[fixture]\n{Stated}\n{more}";

    public static string Plan(int points = 10, string sweep = "amplitude = \"30 um\"", string fixture = Stated, string specimen = "", double fromHz = 8, double toHz = 50) =>
        $"method = \"damper-orbit\"\n[specimen]\nclearance = \"0.22 mm\"\n{specimen}\n[fixture]\n{fixture}\n[sweep]\nfrom = \"{fromHz} Hz\"\nto = \"{toHz} Hz\"\npoints = {points}\n{sweep}";
}
