using System.Text.Json.Nodes;
using EdgeRig.Analysis;
using EdgeRig.Analysis.Fitting;
using EdgeRig.Analysis.ORings;
using EdgeRig.Inputs;
using EdgeRig.Jobs.Fields;
using EdgeRig.Jobs.Fits;
using EdgeRig.Jobs.ORings;
using Law = System.Func<double, EdgeRig.Analysis.Estimate<EdgeRig.Analysis.ORings.RingDynamics>>;

namespace EdgeRig.Jobs.Rotors;

/// <summary>One bushing's rings: a published model, a power law, or a fit job's outputs as they stand.</summary>
internal sealed record SupportInputs
{
    private const int MostFitBytes = 64 << 20;

    [Field("A published model, with the inputs of oring.predict.", OneOf = "law")]
    public RingModel? Model { get; init; }

    [Field("The compound; battig is for nbr alone.")]
    public RingMaterial? Material { get; init; }

    [Field("Hardness, for battig or a reduced-order fit.", Above = 0, Below = 100)]
    public double? HardnessShoreA { get; init; }

    [Field("The ring's inner diameter.", Above = 0)]
    public double? InnerDiameterM { get; init; }

    [Field("The diameter of the ring's cross-section.", Above = 0)]
    public double? CordDiameterM { get; init; }

    [Field("1 - gap / cord diameter.", Unit = "%", Above = 0, Below = 1)]
    public double? Squeeze { get; init; }

    [Field("How many rings hold each bushing. A fit is taken as one ring's.", AtLeast = 1, AtMost = 1000)]
    public int Rings { get; init; } = 1;

    [Field("A file saved from the --json of fit power-law, fit viscoelastic, fit reduced-order, or a run.", OneOf = "law")]
    public string? FitFile { get; init; }

    [Field("The outputs of one of those fits, as they stand.", OneOf = "law")]
    public JsonObject? Fit { get; init; }

    [Field("A in k = A w^a, in SI with w in rad/s.", OneOf = "law", Above = 0)]
    public double? StiffnessCoefficient { get; init; }

    [Field("a.", AtLeast = -1, AtMost = 1.5)]
    public double? StiffnessExponent { get; init; }

    [Field("B in c = B w^b.", AtLeast = 0)]
    public double? DampingCoefficient { get; init; }

    [Field("b.", AtLeast = -2, AtMost = 1)]
    public double? DampingExponent { get; init; }

    /// <summary>Lets a fit's outputs stand directly as <c>support</c>, by moving them into its <c>fit</c>.</summary>
    public static JsonObject WithFitNested(JsonObject inputs)
    {
        if (inputs["support"] is not JsonObject given || !given.Any(member => member.Key is "valid_range" or "compounds" or "power_law"))
        {
            return inputs;
        }
        (JsonObject copy, JsonObject fit, var support) = (inputs.DeepClone().AsObject(), given.DeepClone().AsObject(), new JsonObject());
        foreach (string key in (string[])["rings", "hardness_shore_a", "inner_diameter_m", "cord_diameter_m", "squeeze"])
        {
            support[key] = fit[key]?.DeepClone();
            fit.Remove(key);
        }
        (support["fit"], copy["support"]) = (fit, support);
        return copy;
    }

    /// <summary>A model's law, at any frequency that a mode may have.</summary>
    public static Law OfModel(RingSet rings) => rings.Model != RingModel.Battig ? rings.At : hertz =>
    {
        // Above the tested band the model's parabola of loss soon turns negative, so its last tested value is held.
        Estimate<RingDynamics> tested = rings.At(Math.Min(hertz, Battig.HighestHz));
        double exponent = Battig.Compound(rings.HardnessShoreA ?? 0, Battig.HighestHz).Value.FrequencyExponent;
        return hertz <= Battig.HighestHz ? tested
            : new(Beyond(tested.Value, hertz, exponent), [.. tested.Warnings, .. Validity.Within("frequency_hz", hertz, Battig.LowestHz, Battig.HighestHz, "Hz")]);
    };

    /// <summary>All the rings' stiffness and damping, against the frequency in Hz.</summary>
    public Law Law(JobContext context)
    {
        Law one = Model is RingModel model
            ? OfModel(new() { Model = model, Material = Material, HardnessShoreA = HardnessShoreA, InnerDiameterM = Size().InnerDiameterM, CordDiameterM = Size().CordDiameterM, Squeeze = Size().Squeeze })
            : StiffnessCoefficient is not null ? PowerLaw(null)
            : OfFit(Fit ?? ReadFit(context));
        return hertz => one(hertz) is var ring && ring.Value is { StiffnessNPerM: > 0 and < 1e18, DampingNsPerM: >= 0 and < 1e18 }
            ? new(ring.Value.Times(Rings), ring.Warnings)
            : throw new ModelException("support", $"support gives no possible stiffness and damping at {hertz:G4} Hz, where the rotor has a mode. Check its values and their units.");
    }

    private static RingDynamics Beyond(RingDynamics edge, double hertz, double exponent) =>
        new(hertz, edge.StiffnessNPerM * Math.Pow(hertz / edge.FrequencyHz, exponent), edge.DampingNsPerM * Math.Pow(hertz / edge.FrequencyHz, exponent - 1));

    private static ModelWarning[] Within(string key, double value, double[]? range, string unit, double scale = 1) =>
        range is [double low, double high] ? Validity.Within(key, value, low, high, unit, scale) : [];

    private static double Needed(double? value, string key) => value ?? throw new ModelException($"support.{key}", $"support.{key} is missing, and this kind of support needs it. Add it.");

    private static T Read<T>(JsonObject json) => (T)RequestReader.Read(typeof(T), json, "support.fit.");

    private static Law OfViscoelastic(ViscoelasticResult fit)
    {
        double stiffness = fit.Prony.Spring.StiffnessNPerM
            ?? throw new ModelException("support", "support is a fit of moduli, which gives no ring's stiffness. Fit stiffness and damping.");
        var series = new PronySeries(stiffness, fit.Prony.Dashpot.DampingNsPerM ?? 0, [.. fit.Prony.Arms.Select(arm => new PronyTerm(arm.StiffnessNPerM ?? 0, arm.TimeS ?? 0))]);
        return hertz => new(
            new(hertz, series.At(hertz).Real, series.At(hertz).Imaginary / (Math.Tau * hertz)),
            Within("frequency_hz", hertz, fit.ValidRange.ReducedFrequencyHz ?? fit.ValidRange.FrequencyHz, "Hz"));
    }

    private Ring Size() => new(Needed(InnerDiameterM, "inner_diameter_m"), Needed(CordDiameterM, "cord_diameter_m"), Needed(Squeeze, "squeeze"));

    private JsonObject ReadFit(JobContext context) => context.Host.AllowsFiles && FitFile is not null && TextFile.Read(FitFile, MostFitBytes) is TextFile file
        ? JsonText.ParseObject(file.Text, file.Name)
        : throw new ModelException("support.fit_file", "A remote request cannot name a file. In place of support.fit_file, send the fit's outputs as support.fit.");

    private Law PowerLaw(double[]? rangeHz)
    {
        var stiffness = new PowerLaw(Needed(StiffnessCoefficient, "stiffness_coefficient"), Needed(StiffnessExponent, "stiffness_exponent"));
        var damping = new PowerLaw(Needed(DampingCoefficient, "damping_coefficient"), Needed(DampingExponent, "damping_exponent"));
        return hertz => new(new(hertz, stiffness.At(hertz), damping.At(hertz)), Within("frequency_hz", hertz, rangeHz, "Hz"));
    }

    private Law OfFit(JsonObject document)
    {
        // A job's whole answer, or a run's result, holds the fit further in.
        JsonObject fit = document["outputs"] as JsonObject ?? document["fits"] as JsonObject ?? document;
        fit = fit["power_law"] as JsonObject ?? fit;
        if (fit.ContainsKey("stiffness_exponent"))
        {
            double[] runHz = [.. (document["points"] as JsonArray ?? []).Select(point => JsonText.Number((point as JsonObject)?["frequency_hz"])).OfType<double>()];
            double[]? range = fit["valid_range"] is JsonObject valid ? Read<FitRange>(valid).FrequencyHz : runHz.Length > 0 ? FitRange.Of(runHz) : null;
            return Read<SupportInputs>(new(fit.Where(member => member.Key is "stiffness_coefficient" or "stiffness_exponent" or "damping_coefficient" or "damping_exponent")
                .Select(member => KeyValuePair.Create(member.Key, member.Value?.DeepClone())))).PowerLaw(range);
        }
        return fit.ContainsKey("prony") ? OfViscoelastic(Read<ViscoelasticResult>(fit))
            : fit.ContainsKey("compounds") ? OfReducedOrder(Read<ReducedOrderResult>(fit).Compounds)
            : throw new ModelException("support", "support holds no law of frequency. Give it the --json of fit power-law, fit viscoelastic, fit reduced-order, or a ring's run.");
    }

    private Law OfReducedOrder(CompoundFit[] compounds)
    {
        CompoundFit fit = (compounds.Length == 1 && HardnessShoreA is null ? compounds[0] : Array.Find(compounds, each => each.HardnessShoreA == HardnessShoreA))
            ?? throw new ModelException("support.hardness_shore_a", $"support.hardness_shore_a must name one of the fit's compounds: {string.Join(", ", compounds.Select(each => each.HardnessShoreA))}.");
        (var model, Ring ring, FitRange valid) = (new ReducedOrderModel(fit.FrequencyExponent, fit.A0, fit.A1, fit.A2, fit.A3, fit.B0, fit.B1, fit.B2), Size(), fit.ValidRange);
        ModelWarning[] sizes =
        [
            .. Within("inner_diameter_m", ring.InnerDiameterM, valid.InnerDiameterM, "mm", 1e3),
            .. Within("cord_diameter_m", ring.CordDiameterM, valid.CordDiameterM, "mm", 1e3),
            .. Within("squeeze", ring.Squeeze, valid.Squeeze, "%", 100),
        ];
        return hertz => new(
            Beyond(model.At(ring, fit.ModulusPa, valid.FrequencyHz is [double low, double high] ? Math.Min(Math.Max(hertz, low), high) : hertz), hertz, fit.FrequencyExponent),
            [.. sizes, .. Within("frequency_hz", hertz, valid.FrequencyHz, "Hz")]);
    }
}
