using EdgeRig.Analysis;
using EdgeRig.Analysis.ORings;
using EdgeRig.Jobs.Fields;
using EdgeRig.Jobs.Plots;

namespace EdgeRig.Jobs.ORings;

internal sealed record ModulusRequest
{
    [Field("The rubber's hardness.", Above = 0, Below = 100)]
    public required double HardnessShoreA { get; init; }

    [Field("The maker's tolerance either way.", AtLeast = 0, AtMost = 20)]
    public double HardnessToleranceShoreA { get; init; } = 5;

    [Field("Poisson's ratio.", AtLeast = 0, AtMost = 0.5)]
    public double PoissonRatio { get; init; } = 0.5;

    [Field("Adds NBR's storage modulus and loss factor at this frequency.", Above = 0)]
    public double? FrequencyHz { get; init; }
}

internal sealed record ModulusResult
{
    [Field("The static Young's modulus, as oring.contact takes it.")]
    public required double ModulusPa { get; init; }

    [Field("At the soft end of the tolerance; absent where that reaches 0 Shore A.")]
    public double? ModulusLowPa { get; init; }

    [Field("At the hard end; absent where that reaches 100 Shore A.")]
    public double? ModulusHighPa { get; init; }

    [Field("NBR's storage modulus at the frequency.")]
    public double? StorageModulusPa { get; init; }

    [Field("NBR's loss factor at the frequency.")]
    public double? LossFactor { get; init; }
}

internal sealed class ModulusJob() : Job<ModulusRequest, ModulusResult>("oring.modulus", "Young's modulus from Shore A hardness, with the band that its tolerance gives.")
{
    private const double Softest = 65, Hardest = 95;

    public override string Remarks => "Eqs. 18, 19 and 25 of Bättig and Schiffmann, who use them for 70 and 90 Shore A, each within 5.";

    public override IReadOnlyList<JobFile> Files => new[] { JobFile.Plot("Plot the modulus against hardness.") };

    protected override ModulusResult Run(ModulusRequest request, JobContext context)
    {
        double hardness = request.HardnessShoreA, modulus = Battig.StaticModulusPa(hardness, request.PoissonRatio);
        context.Warn(Validity.Within("hardness_shore_a", hardness, Softest, Hardest, "Shore A"));
        (double? low, double? high) = Battig.ToleranceBand(hardness, request.HardnessToleranceShoreA);
        context.Plot(() => [Draw(request, modulus)]);
        var result = new ModulusResult { ModulusPa = modulus, ModulusLowPa = low * modulus, ModulusHighPa = high * modulus };
        if (request.FrequencyHz is not double hertz)
        {
            return result;
        }
        ReducedOrderModel compound = context.Take(Battig.Compound(hardness, hertz));
        return result with { StorageModulusPa = compound.StorageModulusPa(modulus, hertz), LossFactor = compound.LossFactor(hertz) };
    }

    private static Chart Draw(ModulusRequest request, double modulusPa)
    {
        double hardness = request.HardnessShoreA, soft = hardness - request.HardnessToleranceShoreA, hard = hardness + request.HardnessToleranceShoreA;
        double[] scale = Chart.Steps(Math.Max(hardness / 2, Math.Min(50, soft)), Math.Max(hardness, Math.Clamp(hard, Hardest, 99)), log: false);
        return new Chart("Static modulus from hardness", Chart.Linear("Hardness, Shore A"), Chart.Log("Young's modulus, MPa")) { Height = 420 }
            .Line("Boussinesq's relation", scale.Select(each => (each, Battig.StaticModulusPa(each, request.PoissonRatio) / 1e6)))
            .Points($"{hardness:G3} Shore A", [(hardness, modulusPa / 1e6)], size: 5)
            .Shade("tolerance", soft, hard);
    }
}
