namespace EdgeRig.Cli.Recordings;

internal static class Figures
{
    /// <summary>A value to so many significant digits, with an exponent only where it is very large or small. A dash stands for none.</summary>
    public static string Show(double? value, int digits = 4) => value switch
    {
        null => "-",
        double number when number == 0 || Math.Abs(number) is >= 1e-4 and < 1e7 => double.Parse(number.ToString($"G{digits}")).ToString("0.###########"),
        double number => number.ToString($"0.{new string('#', digits - 1)}e0"),
    };
}
