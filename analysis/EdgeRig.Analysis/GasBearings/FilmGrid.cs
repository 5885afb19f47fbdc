namespace EdgeRig.Analysis.GasBearings;

/// <summary>How many cells a grid has, and where they crowd.</summary>
/// <param name="Around">A multiple of 4.</param>
/// <param name="HalfAlong">Cells from one end to the middle.</param>
/// <param name="Layer">The thickness of the pressure's layer at the ends, over the radius.</param>
/// <param name="Crowding">The cell at <paramref name="CrowdedRad"/> over the mean cell: 1 for an even spacing.</param>
internal readonly record struct GridPlan(int Around, int HalfAlong, double Layer, double CrowdedRad, double Crowding)
{
    /// <summary>The coarsest grid that shows a film's features.</summary>
    /// <param name="rate">The fastest change that the film must follow, in the solver's units: a bearing number or a frequency.</param>
    public static GridPlan Coarsest(Bore bore, Planar shaft, double rate)
    {
        double gap = bore.Gap(shaft), left = gap / bore.CentredGap, meanGap = Math.Min(1, gap + bore.Swing);
        // Between lobes the thinnest film is off to the side of the shaft's offset, and there may be two.
        double crowding = Math.Min(1, Math.Pow(left / 0.4, bore.Lobes > 0 ? 0.2 : 0.4));
        double layer = Math.Min(Math.Sqrt(meanGap), 2 * Math.Pow(meanGap, 0.75) / Math.Sqrt(1 + Math.Max(rate, bore.Vibrates ? bore.SqueezeNumber : 0)));
        double around = Math.Max(left < 0.25 ? 24 : 16, Math.Max(bore.Lobes > 0 ? (16 + (8 * bore.Lobes)) / Math.Sqrt(crowding) : 0, bore.Shape.FewestCells.Around) / Math.Sqrt(crowding));
        double along = Math.Max(4 + (1.5 * Math.Log(1 + (bore.HalfLength / layer))), bore.Shape.FewestCells.Along);
        // An even grid shares the bore's symmetry, or it would feel a force on a centred shaft. Multiples of 8 can be refined by half.
        int repeats = crowding < 1 ? 1 : bore.Lobes > 0 ? bore.Lobes : bore.Shape == ModeShape.Uniform ? 1 : 3, step = 8 * (repeats >> int.TrailingZeroCount(repeats));
        return new(step * Math.Min(96 / step, (int)Math.Ceiling(around / step)), Math.Min(32, 2 * (int)Math.Ceiling(along / 2)), layer, crowding < 1 ? shaft.AngleRad : -Math.PI / 2, crowding);
    }

    public GridPlan Times(double factor) => this with { Around = 4 * (int)Math.Round(Around * factor / 4), HalfAlong = (int)Math.Round(HalfAlong * factor) };

    public GridPlan Sized(GridSize size) => this with { Around = 4 * ((size.Around + 3) / 4), HalfAlong = (size.Along + 1) / 2 };

    /// <summary>Whether this grid serves as well as another.</summary>
    public bool Serves(GridPlan wanted) => Around == wanted.Around && HalfAlong == wanted.HalfAlong && Math.Abs(Math.Log(Layer / wanted.Layer)) < 0.3
        && Math.Abs(Crowding - wanted.Crowding) < 0.05 && (1 - Crowding) * Math.Abs(Math.IEEERemainder(CrowdedRad - wanted.CrowdedRad, Math.Tau)) < 0.02;
}

/// <summary>Finite volumes on rings of nodes. Rings 1 to <see cref="Rings"/> are unknown; ring 0 is an open end, and the last is the other or a mirror image.</summary>
/// <remarks>
/// Round the bore, an arc d counts as sin d in a volume and as 2 tan(d/2) in a gradient. That is still second order, and exact for the first harmonic,
/// so a coarse grid does not detune half-speed whirl.
/// </remarks>
internal sealed class FilmGrid
{
    public FilmGrid(Bore bore, GridPlan plan)
    {
        (Plan, Around, Rings) = (plan, plan.Around, bore.IsMirrored ? plan.HalfAlong : (2 * plan.HalfAlong) - 1);
        (AnglesRad, Arcs, Widths) = (new double[Around], new double[Around], new double[Around]);
        (AheadConductance, BehindConductance) = (new double[Around], new double[Around]);
        LayAround();

        Places = new double[Rings + 2];
        for (int ring = 1; ring < Places.Length; ring++)
        {
            // A mode shape needs cells in the middle too.
            Places[ring] = ring > plan.HalfAlong ? 1 - Places[(2 * plan.HalfAlong) - ring]
                : Graded((double)ring / plan.HalfAlong, plan.Layer / bore.HalfLength, bore.Shape == ModeShape.Uniform ? 0.85 : 0.5) / 2;
        }
        (Heights, FarConductance, Areas) = (new double[Rings + 1], new double[Rings + 1], new double[Size]);
        for (int ring = 0; ring <= Rings; ring++)
        {
            bool onMirror = bore.IsMirrored && ring == Rings;
            FarConductance[ring] = onMirror ? 0 : 1 / (2 * bore.HalfLength * (Places[ring + 1] - Places[ring]));
            Heights[ring] = ring == 0 ? 0 : bore.HalfLength * (Places[onMirror ? ring : ring + 1] - Places[ring - 1]);
            for (int i = 0; ring > 0 && i < Around; i++)
            {
                Areas[((ring - 1) * Around) + i] = Heights[ring] * Widths[i];
            }
        }
        (Cosines, Sines) = (Array.ConvertAll(AnglesRad, Math.Cos), Array.ConvertAll(AnglesRad, Math.Sin));
    }

    public GridPlan Plan { get; }

    public int Around { get; }

    public int Rings { get; }

    public int Size => Around * Rings;

    public double[] AnglesRad { get; }

    public double[] Cosines { get; }

    public double[] Sines { get; }

    /// <summary>Each node's weight in an integral round the bore.</summary>
    public double[] Arcs { get; }

    /// <summary>Each node's volume round the bore.</summary>
    public double[] Widths { get; }

    public double[] AheadConductance { get; }

    public double[] BehindConductance { get; }

    /// <summary>Each ring's place, as a share of the length.</summary>
    public double[] Places { get; }

    /// <summary>Each ring's volume along the bore.</summary>
    public double[] Heights { get; }

    /// <summary>From each ring to the next.</summary>
    public double[] FarConductance { get; }

    /// <summary>Width times height, for each unknown node.</summary>
    public double[] Areas { get; }

    private void LayAround()
    {
        for (int i = 0; i < Around; i++)
        {
            (double sin, double cos) = double.SinCosPi((double)i / Around);
            AnglesRad[i] = Plan.CrowdedRad + (2 * Math.Atan2(Plan.Crowding * sin, cos));
            Arcs[i] = Math.Tau / Around * Plan.Crowding / ((cos * cos) + Math.Pow(Plan.Crowding * sin, 2));
        }
        for (int i = 0; i < Around; i++)
        {
            int next = (i + 1) % Around;
            double arc = AnglesRad[next] - AnglesRad[i] + (next == 0 ? Math.Tau : 0);
            AheadConductance[i] = BehindConductance[next] = 1 / (2 * Math.Tan(arc / 2));
            Widths[i] += Math.Sin(arc) / 2;
            Widths[next] += Math.Sin(arc) / 2;
        }
    }

    /// <summary>The place, from 0 to 1, that has this share of the nodes before it. A <paramref name="graded"/> part of them thins out geometrically from the layer.</summary>
    private static double Graded(double share, double layer, double graded)
    {
        double place = 0, perLog = graded / Math.Log(1 + (1 / layer)), step;
        do
        {
            step = (share - (perLog * Math.Log(1 + (place / layer))) - ((1 - graded) * place)) / ((perLog / (layer + place)) + 1 - graded);
            place += step;
        }
        while (step > 1e-9 * place);
        return place;
    }
}
