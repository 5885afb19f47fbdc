using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using EdgeRig.Analysis.GasBearings.Numerics;
using Four = System.Runtime.Intrinsics.Vector256<double>;

namespace EdgeRig.Analysis.GasBearings;

/// <summary>The compressible Reynolds equation on one grid, over one cycle of the vibration, in the solver's units.</summary>
/// <remarks>
/// The unknown is the gas held on a unit of area, m = P H. The flow down a gradient is then m (H grad m - m grad H), a polynomial, and at an ultrasonic
/// frequency m hardly changes within a cycle. So a mean and a harmonic or two describe it, even where the pressure itself is a train of spikes.
/// A vector holds the mean at every node, then the cosine and the sine part of each harmonic. The bore moves as the first cosine.
/// </remarks>
internal sealed class Film
{
    // These four have a ring before and after the unknown ones.
    private readonly double[] _form, _swing, _thickness, _held;
    private readonly double[] _flow, _pressure;
    private readonly double[][] _waves;
    private readonly Stencil[] _stencils;

    /// <summary>Starts at ambient pressure.</summary>
    /// <param name="harmonics">0 for a still bore, or for one instant of a moving one.</param>
    public Film(Bore bore, GridPlan plan, int harmonics, double bearingNumber, Planar shaft)
    {
        (Bore, Grid, Harmonics, BearingNumber, Shaft) = (bore, new FilmGrid(bore, plan), harmonics, bearingNumber, shaft);
        (_form, _swing) = bore.Sample(Grid.AnglesRad, Grid.Places);
        (_thickness, _held, _flow, _pressure) = (new double[_form.Length], new double[_form.Length], new double[Grid.Size], new double[Grid.Size]);

        // With this many moments the mean flow is free of aliasing.
        int moments = harmonics == 0 ? 1 : (2 * harmonics) + 2;
        _waves = [.. Enumerable.Range(0, moments).Select(moment => Waves(harmonics, 2.0 * moment / moments))];
        _stencils = Array.ConvertAll(_waves, _ => new Stencil(Grid.Around, Grid.Rings));
        MeanStencil = harmonics == 0 ? _stencils[0] : new Stencil(Grid.Around, Grid.Rings);
        Gas = new double[((2 * harmonics) + 1) * Grid.Size];
        SetThickness(shaft, 0);
        Array.Copy(_thickness, Grid.Around, Gas, 0, Grid.Size);
    }

    public Bore Bore { get; }

    public FilmGrid Grid { get; }

    public int Harmonics { get; }

    public double BearingNumber { get; set; }

    public Planar Shaft { get; set; }

    /// <summary>Where a film with no harmonics finds the bore, from -1 to 1 of its amplitude.</summary>
    public double Stroke { get; set; }

    public double[] Gas { get; }

    /// <summary>The mean over the cycle of what <see cref="Linearise"/> found.</summary>
    public Stencil MeanStencil { get; }

    /// <summary>The net flow into each cell, less what the vibration stores there. It is zero in a settled film.</summary>
    public void Inflow(Planar shaft, double[] inflow)
    {
        Array.Clear(inflow);
        foreach (double[] waves in _waves)
        {
            SetMoment(shaft, waves);
            SumFlows();
            Project(waves, inflow);
        }
        AddStorage(-1, Gas, inflow);
    }

    /// <summary>Takes the present state as the one about which <see cref="Outflow"/> works.</summary>
    public void Linearise()
    {
        for (int moment = 0; moment < _waves.Length; moment++)
        {
            SetMoment(Shaft, _waves[moment]);
            Differentiate(_stencils[moment]);
        }
        if (Harmonics > 0)
        {
            MeanStencil.SetToMeanOf(_stencils);
        }
    }

    /// <summary>By how much a small change of the gas lowers <see cref="Inflow"/>.</summary>
    public void Outflow(double[] change, double[] outflow)
    {
        Array.Clear(outflow);
        Array.Clear(_held, Grid.Around + Grid.Size, Grid.Around);
        Array.Clear(_held, 0, Grid.Around);
        for (int moment = 0; moment < _waves.Length; moment++)
        {
            Synthesise(change, _waves[moment]);
            _stencils[moment].Apply(_held, _flow);
            Project(_waves[moment], outflow);
        }
        AddStorage(1, change, outflow);
    }

    /// <summary>The film's force on the shaft, as a mean over the cycle.</summary>
    public Planar Force() => Integrate(MeanPressure(Gas, less: 1));

    /// <summary>The force that a change of the gas adds.</summary>
    public Planar ForceOf(double[] change) => Integrate(MeanPressure(change, less: 0));

    /// <summary>The mean gauge pressure at each unknown node. The next call overwrites it.</summary>
    public double[] GaugePressure() => MeanPressure(Gas, less: 1);

    /// <summary>The force for each unit of the shaft's motion along a direction, if the gas had no time to flow.</summary>
    [MethodImpl(Lanes.Hot)]
    public Planar TrappedForce(Planar direction)
    {
        SetThickness(Shaft, Harmonics == 0 ? Stroke : 0);
        for (int n = 0, around = Grid.Around, size = Grid.Size; n < size; n += Lanes.Count)
        {
            (Four inverse, Four ratio) = CycleMeans(n);
            (Four slope, Four power) = (_thickness.At(around + n) * inverse, Four.One);
            Four sum = slope * Gas.At(n);
            for (int k = 1; k <= Harmonics; k++)
            {
                power *= ratio;
                sum += (slope + Vector256.Create((double)k)) * power * Gas.At((((2 * k) - 1) * size) + n);
            }
            _pressure.Put(n, sum * inverse * inverse * ((direction.X * Grid.Cosines.At(n % around)) + (direction.Y * Grid.Sines.At(n % around))));
        }
        return Integrate(_pressure);
    }

    /// <summary>The same film on another grid, or with other harmonics: a start for the solver.</summary>
    public Film On(GridPlan plan, int harmonics)
    {
        var other = new Film(Bore, plan, harmonics, BearingNumber, Shaft);
        SetThickness(Shaft, 0);
        (int around, int size) = (Grid.Around, Grid.Size);
        (int Before, int After, double Share)[] columns = Array.ConvertAll(other.Grid.AnglesRad, angle => Between.OnCircle(Grid.AnglesRad, angle));
        for (int part = 0; part <= 2 * Math.Min(harmonics, Harmonics); part++)
        {
            // Over the thickness, so that a film near ambient pressure stays so.
            for (int n = 0; n < _held.Length; n++)
            {
                _held[n] = n >= around && n < around + size ? Gas[(part * size) + n - around] / _thickness[n] : part == 0 ? 1 : part == 1 ? _swing[n] / _thickness[n] : 0;
            }
            for (int ring = 1; ring <= other.Grid.Rings; ring++)
            {
                (int near, int far, double along) = Between.OnLine(Grid.Places, other.Grid.Places[ring]);
                for (int i = 0, n = ring * columns.Length; i < columns.Length; i++, n++)
                {
                    (int before, int after, double share) = columns[i];
                    other.Gas[(part * other.Grid.Size) + n - columns.Length] = other._thickness[n] * double.Lerp(
                        double.Lerp(_held[(near * around) + before], _held[(near * around) + after], share),
                        double.Lerp(_held[(far * around) + before], _held[(far * around) + after], share), along);
                }
            }
        }
        return other;
    }

    /// <summary>The film at the start of its cycle, to be marched from there.</summary>
    public Film Instant()
    {
        var instant = new Film(Bore, Grid.Plan, 0, BearingNumber, Shaft) { Stroke = 1 };
        Synthesise(Gas, _waves[0]);
        Array.Copy(_held, Grid.Around, instant.Gas, 0, Grid.Size);
        return instant;
    }

    private static double[] Waves(int harmonics, double halfTurns) =>
        [.. Enumerable.Range(0, (2 * harmonics) + 1).Select(part => part == 0 ? 1 : part % 2 == 1 ? double.CosPi((part + 1) / 2 * halfTurns) : double.SinPi(part / 2 * halfTurns))];

    private void SetMoment(Planar shaft, double[] waves)
    {
        SetThickness(shaft, Harmonics == 0 ? Stroke : waves[1]);
        Synthesise(Gas, waves);
        // The ends are at ambient pressure.
        Array.Copy(_thickness, _held, Grid.Around);
        Array.Copy(_thickness, Grid.Around + Grid.Size, _held, Grid.Around + Grid.Size, Grid.Around);
    }

    [MethodImpl(Lanes.Hot)]
    private void SetThickness(Planar shaft, double stroke)
    {
        (double[] thickness, double[] form, double[] swing, int around) = (_thickness, _form, _swing, Grid.Around);
        for (int i = 0; i < around; i += Lanes.Count)
        {
            Four offset = (shaft.X * Grid.Cosines.At(i)) + (shaft.Y * Grid.Sines.At(i));
            for (int n = i; n < form.Length; n += around)
            {
                thickness.Put(n, form.At(n) - offset + (stroke * swing.At(n)));
            }
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void Synthesise(double[] parts, double[] waves)
    {
        Array.Copy(parts, 0, _held, Grid.Around, Grid.Size);
        for (int part = 1; part < waves.Length; part++)
        {
            if (waves[part] != 0)
            {
                Lanes.AddScaled(_held, Grid.Around, waves[part], parts, part * Grid.Size, Grid.Size);
            }
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void Project(double[] waves, double[] parts)
    {
        for (int part = 0; part < waves.Length; part++)
        {
            if (waves[part] != 0)
            {
                Lanes.AddScaled(parts, part * Grid.Size, (part == 0 ? 1 : 2) * waves[part] / _waves.Length, _flow, 0, Grid.Size);
            }
        }
    }

    private void AddStorage(double sign, double[] gas, double[] flows)
    {
        for (int k = 1; k <= Harmonics; k++)
        {
            (int cosine, int sine, double rate) = (((2 * k) - 1) * Grid.Size, 2 * k * Grid.Size, sign * k * Bore.SqueezeNumber);
            Lanes.AddWeighted(flows, cosine, rate, Grid.Areas, gas, sine);
            Lanes.AddWeighted(flows, sine, -rate, Grid.Areas, gas, cosine);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void SumFlows()
    {
        (double[] m, double[] h, double[] flow, FilmGrid grid, int around) = (_held, _thickness, _flow, Grid, Grid.Around);
        Four drag = Vector256.Create(BearingNumber);
        for (int ring = 1, first = around; ring <= grid.Rings; ring++, first += around)
        {
            (double height, double near, double far) = (grid.Heights[ring] / 2, grid.FarConductance[ring - 1] / 2, grid.FarConductance[ring] / 2);
            for (int i = 0, n = first; i < around; i += Lanes.Count, n += Lanes.Count)
            {
                (Four gas, Four gap, Four ahead, Four behind) = (m.At(n), h.At(n), m.Ahead(first, i, around), m.Behind(first, i, around));
                Four round = (grid.AheadConductance.At(i) * Seepage(gas, gap, ahead, h.Ahead(first, i, around)))
                    + (grid.BehindConductance.At(i) * Seepage(gas, gap, behind, h.Behind(first, i, around))) + (drag * (behind - ahead));
                Four along = (near * Seepage(gas, gap, m.At(n - around), h.At(n - around))) + (far * Seepage(gas, gap, m.At(n + around), h.At(n + around)));
                flow.Put(n - around, (height * round) + (grid.Widths.At(i) * along));
            }
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void Differentiate(Stencil stencil)
    {
        (double[] m, double[] h, FilmGrid grid, int around) = (_held, _thickness, Grid, Grid.Around);
        for (int ring = 1, first = around; ring <= grid.Rings; ring++, first += around)
        {
            (double height, double near, double far) = (grid.Heights[ring] / 2, grid.FarConductance[ring - 1] / 2, grid.FarConductance[ring] / 2);
            Four drag = Vector256.Create(height * BearingNumber);
            for (int i = 0, n = first; i < around; i += Lanes.Count, n += Lanes.Count)
            {
                (Four gas, Four gap, Four centre) = (m.At(n), h.At(n), Four.Zero);
                stencil.Ahead.Put(n - around, Tie(height * grid.AheadConductance.At(i), gas, gap, m.Ahead(first, i, around), h.Ahead(first, i, around), ref centre) + drag);
                stencil.Behind.Put(n - around, Tie(height * grid.BehindConductance.At(i), gas, gap, m.Behind(first, i, around), h.Behind(first, i, around), ref centre) - drag);
                stencil.Near.Put(n - around, Tie(near * grid.Widths.At(i), gas, gap, m.At(n - around), h.At(n - around), ref centre));
                stencil.Far.Put(n - around, Tie(far * grid.Widths.At(i), gas, gap, m.At(n + around), h.At(n + around), ref centre));
                stencil.Centre.Put(n - around, centre);
            }
        }
    }

    /// <summary>Twice the flow that the pressure drives from a neighbour, for a unit of conductance. It vanishes exactly between equal pressures.</summary>
    [MethodImpl(Lanes.Inline)]
    private static Four Seepage(Four gas, Four gap, Four otherGas, Four otherGap) => (gas + otherGas) * ((gap * otherGas) - (otherGap * gas));

    /// <summary>Minus the slope of <see cref="Seepage"/> in the neighbour's gas. That in the node's own goes into <paramref name="centre"/>.</summary>
    [MethodImpl(Lanes.Inline)]
    private static Four Tie(Four conductance, Four gas, Four gap, Four otherGas, Four otherGap, ref Four centre)
    {
        (Four sum, Four drop) = (gas + otherGas, (gap * otherGas) - (otherGap * gas));
        centre += conductance * ((sum * otherGap) - drop);
        return -conductance * ((sum * gap) + drop);
    }

    /// <summary>Over a cycle, the mean of cos(k t) / (H + b cos t) is Inverse x Ratio^k, exactly.</summary>
    [MethodImpl(Lanes.Inline)]
    private (Four Inverse, Four Ratio) CycleMeans(int n)
    {
        (Four gap, Four swing) = (_thickness.At(Grid.Around + n), _swing.At(Grid.Around + n));
        if (Harmonics == 0)
        {
            return (Four.One / gap, Four.Zero);
        }
        Four root = Vector256.Sqrt((gap * gap) - (swing * swing));
        return (Four.One / root, -swing / (gap + root));
    }

    [MethodImpl(Lanes.Hot)]
    private double[] MeanPressure(double[] gas, double less)
    {
        SetThickness(Shaft, Harmonics == 0 ? Stroke : 0);
        for (int n = 0, size = Grid.Size; n < size; n += Lanes.Count)
        {
            (Four inverse, Four ratio) = CycleMeans(n);
            Four sum = Four.Zero;
            for (int k = Harmonics; k > 0; k--)
            {
                sum = ratio * (sum + gas.At((((2 * k) - 1) * size) + n));
            }
            _pressure.Put(n, (inverse * (sum + gas.At(n))) - Vector256.Create(less));
        }
        return _pressure;
    }

    [MethodImpl(Lanes.Hot)]
    private Planar Integrate(double[] pressure)
    {
        (Four x, Four y, int around, double[] heights) = (Four.Zero, Four.Zero, Grid.Around, Grid.Heights);
        for (int i = 0; i < around; i += Lanes.Count)
        {
            Four line = Four.Zero;
            for (int ring = 1; ring < heights.Length; ring++)
            {
                line += heights[ring] * pressure.At(((ring - 1) * around) + i);
            }
            line *= Grid.Arcs.At(i);
            (x, y) = (x + (line * Grid.Cosines.At(i)), y + (line * Grid.Sines.At(i)));
        }
        return (Bore.IsMirrored ? -2 : -1) * new Planar(Vector256.Sum(x), Vector256.Sum(y));
    }
}
