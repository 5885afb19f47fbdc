namespace EdgeRig.Analysis.GasBearings;

/// <summary>A bearing's bore in the solver's units: gaps over the clearance, and lengths over the radius.</summary>
internal sealed class Bore
{
    // The gap round a centred shaft at each angle, at the tightest place and moment. A bore that is the same all round has one entry.
    private readonly (Planar Direction, double Gap)[] _tightest;

    public Bore(GasBearing bearing)
    {
        (Bearing, SqueezeNumber) = (bearing, bearing.SqueezeNumber);
        CheckSizes();
        Swing = (bearing.Vibration?.AmplitudeM ?? 0) / bearing.ClearanceM;
        Shape = Swing > 0 && bearing.Vibration is not null ? bearing.Vibration.Shape : ModeShape.Uniform;
        Lobes = bearing.Form.LobeAmplitudeM == 0 ? 0 : bearing.Form.Lobes;
        IsMirrored = bearing.Form.TaperM == 0 && Shape.IsMirrored;

        double[] angles = Lobes == 0 && Shape == ModeShape.Uniform ? [0] : [.. Enumerable.Range(0, 360).Select(degrees => double.DegreesToRadians(degrees)), .. Shape.Knots.AnglesRad];
        double[] places = Shape == ModeShape.Uniform ? [0, 1] : [.. Enumerable.Range(0, IsMirrored ? 26 : 51).Select(step => step / 50.0), .. Shape.Knots.Places];
        (double[] form, double[] swing) = Sample(angles, places);
        _tightest = Array.ConvertAll(angles, angle => (Planar.Polar(1, angle), double.MaxValue));
        for (int n = 0; n < form.Length; n++)
        {
            ref double gap = ref _tightest[n % angles.Length].Gap;
            gap = Math.Min(gap, form[n] - Math.Abs(swing[n]));
        }
        CentredGap = _tightest.Min(entry => entry.Gap);
        if (CentredGap <= GasBearing.ContactRatio)
        {
            throw Closed(form.Min() > GasBearing.ContactRatio);
        }
    }

    public GasBearing Bearing { get; }

    /// <summary>The vibration's amplitude.</summary>
    public double Swing { get; }

    public bool Vibrates => Swing > 0;

    public double SqueezeNumber { get; }

    public ModeShape Shape { get; }

    public int Lobes { get; }

    /// <summary>Whether the two halves of the length are alike, so that one will do.</summary>
    public bool IsMirrored { get; }

    public double HalfLength => Bearing.LengthM / Bearing.RadiusM / 2;

    public double CentredGap { get; }

    /// <summary>The thinnest film anywhere, at any moment of the vibration.</summary>
    public double Gap(Planar shaft)
    {
        if (_tightest.Length == 1)
        {
            return CentredGap - shaft.Length;
        }
        double thinnest = double.MaxValue;
        foreach ((Planar direction, double gap) in _tightest)
        {
            thinnest = double.MinNative(thinnest, gap - shaft.Dot(direction));
        }
        return thinnest + (0 * shaft.Length);
    }

    /// <summary>The same as comparing <see cref="Gap"/>, but instant away from the wall.</summary>
    public bool Clears(Planar shaft, double gap) => CentredGap - shaft.Length > gap || Gap(shaft) > gap;

    /// <summary>The gap round a centred shaft in the still bore, and the vibration's amplitude, at every angle of each place in turn.</summary>
    public (double[] Form, double[] Swing) Sample(double[] anglesRad, double[] places)
    {
        BoreForm error = Bearing.Form;
        double[] swing = Shape.Sample(anglesRad, places), form = new double[swing.Length];
        double[] lobes = Array.ConvertAll(anglesRad, angle => Lobes == 0 ? 0 : error.LobeAmplitudeM * Math.Cos(Lobes * (angle - error.LobeAngleRad)));
        for (int row = 0, n = 0; row < places.Length; row++)
        {
            for (int i = 0; i < lobes.Length; i++, n++)
            {
                form[n] = 1 + (((error.TaperM * (places[row] - 0.5)) - lobes[i]) / Bearing.ClearanceM);
                swing[n] *= Swing;
            }
        }
        return (form, swing);
    }

    private void CheckSizes()
    {
        (string Key, string What, double Value, double Least, double Most)[] limits =
        [
            ("length_m", "a length over diameter", HalfLength, 0.01, 20),
            ("clearance_m", "a clearance over radius", Bearing.ClearanceM / Bearing.RadiusM, 1e-6, 0.2),
            ("viscosity_pa_s", "a viscosity over pressure, in seconds,", Bearing.ViscosityPaS / Bearing.AmbientPressurePa, 1e-15, 1e-4),
            ("vibration_frequency_hz", "a squeeze number", Bearing.Vibration is null ? 1 : SqueezeNumber, 1e-3, 1e6),
        ];
        foreach ((string key, string what, double value, double least, double most) in limits)
        {
            if (!(value >= least && value <= most))
            {
                throw new ModelException(key, $"The bearing has {what} of {value:G3}, and the solver takes {least:G} to {most:G}. Check {key}, the other sizes and their units.");
            }
        }
    }

    private FilmException Closed(bool byVibration)
    {
        string key = byVibration ? "vibration_amplitude_m" : 2 * Math.Abs(Bearing.Form.LobeAmplitudeM) > Math.Abs(Bearing.Form.TaperM) ? "lobe_amplitude_m" : "taper_m";
        return new(FilmException.GapClosed, key, $"The bore's {(byVibration ? "vibration" : "form error")} closes the gap, even round a centred shaft: "
            + $"it takes {1e6 * (1 - CentredGap) * Bearing.ClearanceM:G4} um of a clearance of {1e6 * Bearing.ClearanceM:G4} um. Reduce {key}, or widen clearance_m.");
    }
}
