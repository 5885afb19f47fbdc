using EdgeRig.Analysis.Fitting;
using EdgeRig.Jobs.Fields;

namespace EdgeRig.Jobs.Fits;

/// <summary>A spring, a dashpot or an arm of a fitted model: in stiffness and damping, or in modulus and viscosity, as the points were.</summary>
internal sealed record Element
{
    [Field("Its stiffness.")]
    public double? StiffnessNPerM { get; init; }

    [Field("Its standard uncertainty.")]
    public double? StiffnessUNPerM { get; init; }

    [Field("Its modulus.")]
    public double? ModulusPa { get; init; }

    [Field("Its standard uncertainty.")]
    public double? ModulusUPa { get; init; }

    [Field("Its damping.")]
    public double? DampingNsPerM { get; init; }

    [Field("Its standard uncertainty.")]
    public double? DampingUNsPerM { get; init; }

    [Field("Its viscosity.", Unit = "MPa*s")]
    public double? ViscosityPaS { get; init; }

    [Field("Its standard uncertainty.", Unit = "MPa*s")]
    public double? ViscosityUPaS { get; init; }

    [Field("Its relaxation time.")]
    public double? TimeS { get; init; }

    [Field("Its standard uncertainty.")]
    public double? TimeUS { get; init; }

    public static Element Spring(Fitted value, bool isModulus) =>
        isModulus ? new() { ModulusPa = value.Value, ModulusUPa = value.U } : new() { StiffnessNPerM = value.Value, StiffnessUNPerM = value.U };

    public static Element Dashpot(Fitted value, bool isModulus) =>
        isModulus ? new() { ViscosityPaS = value.Value, ViscosityUPaS = value.U } : new() { DampingNsPerM = value.Value, DampingUNsPerM = value.U };
}

internal sealed record PronyResult
{
    [Field("The lone spring in K = spring + i w dashpot + the sum over the arms of k (i w t) / (1 + i w t).")]
    public required Element Spring { get; init; }

    [Field("The lone dashpot, which stands for every relaxation faster than the points show.")]
    public required Element Dashpot { get; init; }

    [Field("By rising time. None is negative.")]
    public required Element[] Arms { get; init; }

    [Field("How far the points lie from the fit.")]
    public required FitResiduals Residuals { get; init; }
}

internal sealed record ZenerResult
{
    [Field("False when the band is too narrow to fix the time and the glassy value apart. The curve still holds within it.")]
    public required bool Determined { get; init; }

    [Field("alpha in K = (equilibrium + glassy (i w t)^alpha) / (1 + (i w t)^alpha).")]
    public required double Order { get; init; }

    [Field("Its standard uncertainty.")]
    public double? OrderU { get; init; }

    [Field("t.")]
    public required double TimeS { get; init; }

    [Field("Its standard uncertainty.")]
    public double? TimeUS { get; init; }

    [Field("The limit at low frequency.")]
    public required Element Equilibrium { get; init; }

    [Field("The limit at high frequency.")]
    public required Element Glassy { get; init; }

    [Field("How far the points lie from the fit.")]
    public required FitResiduals Residuals { get; init; }
}

internal sealed record SweepShift
{
    [Field("The sweep's mean temperature.")]
    public required double TemperatureK { get; init; }

    [Field("log10 of the factor on its frequencies that lays it best on its neighbours.")]
    public required double FreeLogShift { get; init; }

    [Field("The one in use: the WLF law's in its range, and the free one elsewhere.")]
    public required double LogShift { get; init; }
}

internal sealed record WlfResult
{
    [Field("C1 in log10 a = -C1 (T - Tref) / (C2 + T - Tref).")]
    public required double C1 { get; init; }

    [Field("Its standard uncertainty.")]
    public double? C1U { get; init; }

    [Field("C2.", Unit = "K")]
    public required double C2K { get; init; }

    [Field("Its standard uncertainty.", Unit = "K")]
    public double? C2UK { get; init; }

    [Field("Tref: the master curve's, unless that lies in the glass, below the law's range.")]
    public required double ReferenceTemperatureK { get; init; }

    [Field("The coldest and the warmest sweep for which the law holds.")]
    public required double[] TemperatureRangeK { get; init; }

    [Field("The rms of those sweeps' free shifts about the law, in decades.")]
    public required double LogShiftRms { get; init; }
}

internal sealed record MasterCurveResult
{
    [Field("The temperature at which the models hold.")]
    public required double ReferenceTemperatureK { get; init; }

    [Field("The shift law. It needs three temperatures.")]
    public WlfResult? Wlf { get; init; }

    [Field("One for each temperature, from the coldest.")]
    public required SweepShift[] Shifts { get; init; }

    [Field("Each point's frequency at the reference temperature.")]
    public required double[] ReducedFrequencyHz { get; init; }
}

internal sealed record ViscoelasticResult
{
    [Field("False when a sweep cannot come from one causal material.")]
    public required bool Causal { get; init; }

    [Field("The rms miss of the best causal material, in the worst sweep.", Unit = "%")]
    public required double CausalMiss { get; init; }

    [Field(CommonError.Help)]
    public CalibrationShare? Calibration { get; init; }

    [Field("The range of the points. The fit says nothing outside it.")]
    public required FitRange ValidRange { get; init; }

    [Field("The Prony series.")]
    public required PronyResult Prony { get; init; }

    [Field("The fractional Zener model.")]
    public required ZenerResult FractionalZener { get; init; }

    [Field("The shifts, when there are several temperatures.")]
    public MasterCurveResult? MasterCurve { get; init; }
}
