namespace EdgeRig.Jobs.Rotors;

internal enum RingCompound { Nbr70, Nbr90, Viton75, Viton90 }

/// <param name="Name">A dash number of AS568 and ISO 3601-1, or a metric size.</param>
internal sealed record RingSize(string Name, double InnerDiameterM, double CordDiameterM);

internal static class StandardRings
{
    private const double Inch = 0.0254, RoundsHalvesDown = 1e-6;

    /// <summary>The two inch series and the metric cords that the ring models' measurements span.</summary>
    public static RingSize[] Sizes { get; } =
    [
        .. InchSeries(cordIn: 0.070, underIn: 0.011, (6, 4, 1), (10, 8, 2), (28, 44, 4), (41, 96, 8)).TakeWhile(size => size.Name != "-046"),
        .. InchSeries(cordIn: 0.103, underIn: 0.013, (110, 12, 2), (151, 96, 8)).TakeWhile(size => size.Name != "-156"),
        .. new[] { 1, 1.5, 2, 2.5, 3 }.SelectMany(cord => Enumerable.Range(3, 98).Where(inner => inner >= 3 * cord).Select(inner => new RingSize($"{inner}x{cord}", inner / 1e3, cord / 1e3))),
    ];

    /// <summary>Inner diameters run in steps of 1/32 inch and its multiples, each a fixed amount under its nominal size.</summary>
    /// <param name="runs">Each run's first dash number, and its first size and step in 32nds of an inch.</param>
    private static IEnumerable<RingSize> InchSeries(double cordIn, double underIn, params (int Dash, int Size, int Step)[] runs) =>
        Enumerable.Range(runs[0].Dash, 60).Select(dash =>
        {
            (int first, int size, int step) = runs.Last(run => run.Dash <= dash);
            double innerIn = Math.Round(((size + (step * (dash - first))) / 32.0) - underIn - RoundsHalvesDown, 3);
            return new RingSize($"-{dash:000}", Math.Round(innerIn * Inch, 5), Math.Round(cordIn * Inch, 5));
        });
}
