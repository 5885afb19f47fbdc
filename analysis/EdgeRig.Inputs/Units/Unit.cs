using System.Globalization;

namespace EdgeRig.Inputs.Units;

/// <summary>Powers of the SI base units. An angle counts as one, so that degrees never pass as a ratio.</summary>
public readonly record struct Dimension(int Length = 0, int Mass = 0, int Time = 0, int Current = 0, int Temperature = 0, int Angle = 0)
{
    /// <summary>This dimension times <paramref name="other"/> to a power.</summary>
    public Dimension Times(Dimension other, int power) => new(
        Length + (other.Length * power), Mass + (other.Mass * power), Time + (other.Time * power),
        Current + (other.Current * power), Temperature + (other.Temperature * power), Angle + (other.Angle * power));
}

/// <summary>A unit: the SI value is the number times <see cref="Factor"/> times ten to <see cref="Decade"/>, plus <see cref="Offset"/>.</summary>
/// <remarks>The power of ten is kept apart so that 2.5 um is exactly the double 2.5e-6.</remarks>
public readonly record struct Unit(Dimension Dimension, double Factor = 1, int Decade = 0, double Offset = 0)
{
    public double ToSi(double number) => Offset == 0 ? ShiftPoint(number, Decade) * Factor : Math.Round(number + Offset, 10);   // -50 C is exactly 223.15 K

    public double FromSi(double si) => ShiftPoint((si - Offset) / Factor, -Decade);

    public Unit Times(Unit other, int power) =>
        new(Dimension.Times(other.Dimension, power), Factor * Math.Pow(other.Factor, power), Decade + (other.Decade * power));

    private static double ShiftPoint(double number, int decades)
    {
        if (decades == 0 || !double.IsFinite(number))
        {
            return number;
        }
        string[] parts = number.ToString("R", CultureInfo.InvariantCulture).Split('E');
        return double.Parse($"{parts[0]}E{(parts.Length > 1 ? int.Parse(parts[1]) : 0) + decades}", CultureInfo.InvariantCulture);
    }
}
