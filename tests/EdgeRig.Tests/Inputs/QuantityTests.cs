using CsCheck;
using EdgeRig.Inputs;
using EdgeRig.Inputs.Units;
using EdgeRig.Tests.Support;

namespace EdgeRig.Tests.Inputs;

public class QuantityTests
{
    private static double Parse(string usualUnit, string text) => new Quantity("that kind", usualUnit).Parse(text, null, shown => $"x = {shown}");

    [Theory]
    [InlineData("mm", "2.5 um", 2.5e-6)]
    [InlineData("mm", "2.5µm", 2.5e-6)]
    [InlineData("mm", "0.070in", 1.778e-3)]
    [InlineData("mm", "1e-3 m", 1e-3)]
    [InlineData("%", "15 %", 0.15)]
    [InlineData("%", "0.15", 0.15)]
    [InlineData("g", "50 g", 0.05)]
    [InlineData("s", "18 us", 18e-6)]
    [InlineData("s", "2 min", 120)]
    [InlineData("Hz", "1.3 kHz", 1300)]
    [InlineData("Hz", "6000 rpm", 100)]
    [InlineData("Hz", "6.283185307179586 rad/s", 1)]
    [InlineData("deg", "180 deg", Math.PI)]
    [InlineData("kN/m", "1.032 MN/m", 1.032e6)]
    [InlineData("kN/m", "300 N/mm", 3e5)]
    [InlineData("N*s/m", "20 N·s/m", 20)]
    [InlineData("N*s/m", "2 kNs/m", 2000)]
    [InlineData("N*s/m", "20 kg/s", 20)]
    [InlineData("mV/um", "20 mV/um", 2e4)]
    [InlineData("kg/m^3", "0.86 g/cm³", 860)]
    [InlineData("Pa*s", "18 cP", 0.018)]
    [InlineData("MPa", "1 psi", 6894.757293168361)]
    [InlineData("degC", "20 °C", 293.15)]
    [InlineData("degC", "300 K", 300)]
    public void Values_are_read_into_SI(string usualUnit, string text, double si) =>
        Assert.Equal(si, Parse(usualUnit, text), tolerance: si * 1e-14);

    [Theory]
    [InlineData("1.78", "has no unit. Write x = 1.78 mm.")]
    [InlineData("1.78 Hz", "is not that kind")]
    [InlineData("1.78 mmm", "unknown unit")]
    [InlineData("1.78 mm/", "unknown unit")]
    [InlineData("1 000 mm", "unknown unit")]
    [InlineData("1,78 mm", "comma")]
    [InlineData("NaN mm", "does not start with a number")]
    [InlineData("1e999 mm", "too large")]
    public void A_bad_value_gets_its_cause(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Parse("mm", text)).Message);

    [Fact]
    public void A_temperature_on_a_limit_is_not_rounded_past_it() => Assert.Equal(223.15, Parse("degC", "-50 degC"));

    [Fact]
    public void A_prefix_moves_the_decimal_point_exactly() =>
        Gen.Int[1, 999_999].Seeded().Sample(digits => Parse("mm", $"{digits}e-3 um") == double.Parse($"{digits}e-9"), iter: 500);
}
