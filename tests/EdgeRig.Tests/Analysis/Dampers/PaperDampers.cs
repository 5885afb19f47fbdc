using EdgeRig.Analysis.Dampers;

namespace EdgeRig.Tests.Analysis.Dampers;

/// <summary>Tables 1 to 4 of Siew, Hill and Holmes (2002), with a blocked feed.</summary>
internal static class PaperDampers
{
    public static Damper Test(int test) => new()
    {
        RadiusM = test <= 3 ? 0.0681 : 0.05,
        LandLengthM = test <= 3 ? 0.0091 : 0.00972,
        ClearanceM = test <= 3 ? 0.22e-3 : 0.132e-3,
        GrooveWidthM = 0.0038,
        GrooveClearanceM = test switch { 1 => 0.72e-3, 2 or 3 => 2.22e-3, 4 => 2.132e-3, _ => 5.382e-3 },
        ViscosityPaS = test is 1 or 2 or 6 ? 0.015 : 0.006,
        DensityKgPerM3 = test is 1 or 2 or 6 ? 870 : 841,
    };

    public static Damper Fed(this Damper damper) => damper with { SupplyPressurePa = 68950, PipeRadiusM = 0.00215, PipeLengthM = 1.563 };
}
