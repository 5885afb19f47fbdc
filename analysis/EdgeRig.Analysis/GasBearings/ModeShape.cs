namespace EdgeRig.Analysis.GasBearings;

/// <summary>How the bore's vibration varies round it and along it. Its largest value is 1.</summary>
public abstract class ModeShape
{
    private const string TableKey = "mode_table";

    private protected ModeShape()
    {
    }

    public static ModeShape Uniform { get; } = new UniformShape();

    /// <summary>The three-lobed mode of Sho et al. (2012). They give nothing between 16 and 46 mm of their 50 mm, so that stretch is assumed.</summary>
    public static ModeShape Sho { get; } = new ShoShape();

    internal virtual bool IsMirrored => true;

    /// <summary>The coarsest grid that shows the shape: cells round the bore, and along half its length.</summary>
    internal virtual (int Around, int Along) FewestCells => (0, 0);

    /// <summary>Angles and places at which the shape may peak.</summary>
    internal virtual (double[] AnglesRad, double[] Places) Knots => ([], []);

    /// <summary>Linear between the entries, periodic in the angle, and constant beyond the first and last place. It is scaled to a peak of 1.</summary>
    /// <param name="places">As shares of the length.</param>
    /// <param name="rows">One for each place, with a value for each angle.</param>
    public static ModeShape FromTable(double[] anglesRad, double[] places, double[][] rows)
    {
        static bool Rises(double[] values) => values.Length > 0 && values.Zip(values.Skip(1)).All(pair => pair.Second > pair.First);
        string? fault =
            !Rises(anglesRad) || anglesRad[^1] - anglesRad[0] > Math.Tau * (1 + 1e-6) ? "Its angles must rise, and span one turn at most."
            : !Rises(places) || places[0] < 0 || places[^1] > 1 + 1e-9 ? "Its positions must rise, and lie between 0 and length_m."
            : rows.Length != places.Length || Array.Exists(rows, row => row.Length != anglesRad.Length)
                ? $"Its shape needs {places.Length} rows, one for each position, of {anglesRad.Length} values, one for each angle."
            : rows.All(row => row.All(value => value == 0)) ? "Its shape is zero everywhere. Give the bore's motion, in any unit."
            : null;
        return fault is null ? new TableShape(anglesRad, places, rows) : throw new ModelException(TableKey, $"{TableKey} cannot be used. {fault}");
    }

    /// <summary>The shape at every angle of each place in turn.</summary>
    internal abstract double[] Sample(double[] anglesRad, double[] places);

    private sealed class UniformShape : ModeShape
    {
        internal override double[] Sample(double[] anglesRad, double[] places) => [.. Enumerable.Repeat(1.0, anglesRad.Length * places.Length)];
    }

    private sealed class ShoShape : ModeShape
    {
        internal override (int Around, int Along) FewestCells => (16, 12);

        internal override double[] Sample(double[] anglesRad, double[] places)
        {
            double[] around = Array.ConvertAll(anglesRad, Around), shape = new double[anglesRad.Length * places.Length];
            for (int row = 0; row < places.Length; row++)
            {
                double along = Along(50 * Math.Min(places[row], 1 - places[row])) / Along(0);
                for (int i = 0; i < around.Length; i++)
                {
                    shape[(row * around.Length) + i] = along * around[i];
                }
            }
            return shape;
        }

        private static double Around(double angleRad)
        {
            // The paper counts degrees from +y, and its curve starts 6 degrees before that.
            double degrees = double.RadiansToDegrees(angleRad) - 90 + 6;
            degrees -= 120 * Math.Floor(degrees / 120);
            return degrees < 12 ? -0.05 * double.SinPi(degrees / 12) : double.SinPi((degrees - 12) / 108);
        }

        // The paper prints 12 for 1.2, which would not meet the next piece.
        private static double Along(double mm) => mm < 4 ? 1.2 - (0.3 * mm) : mm < 16 ? -double.SinPi((mm - 4) / 12) : double.SinPi((mm - 16) / 18);
    }

    private sealed class TableShape(double[] angles, double[] knotPlaces, double[][] rows) : ModeShape
    {
        private readonly double _peak = rows.Max(row => row.Max(Math.Abs));
        private bool? _isMirrored;
        private Tuple<int, int>? _fewestCells;

        internal override bool IsMirrored => _isMirrored ??=
            Sample(angles, knotPlaces).Zip(Sample(angles, Array.ConvertAll(knotPlaces, place => 1 - place))).All(pair => Math.Abs(pair.First - pair.Second) < 1e-9);

        // Five cells for each rise or fall, however finely the table samples it.
        internal override (int Around, int Along) FewestCells => (_fewestCells ??= new(
            5 * rows.Max(row => Turns([.. row, .. row.Take(2)])),
            5 * (1 + Enumerable.Range(0, angles.Length).Max(i => Turns([.. rows.Select(row => row[i])]))) / 2)).ToValueTuple();

        internal override (double[] AnglesRad, double[] Places) Knots => (angles, knotPlaces);

        internal override double[] Sample(double[] anglesRad, double[] places)
        {
            (int Before, int After, double Share)[] around = Array.ConvertAll(anglesRad, angle => Numerics.Between.OnCircle(angles, angle));
            var shape = new double[anglesRad.Length * places.Length];
            for (int row = 0; row < places.Length; row++)
            {
                (int near, int far, double along) = Numerics.Between.OnLine(knotPlaces, places[row]);
                for (int i = 0; i < around.Length; i++)
                {
                    (int before, int after, double share) = around[i];
                    shape[(row * around.Length) + i] = double.Lerp(
                        double.Lerp(rows[near][before], rows[near][after], share), double.Lerp(rows[far][before], rows[far][after], share), along) / _peak;
                }
            }
            return shape;
        }

        /// <summary>How often the values turn back by more than a tenth of the peak.</summary>
        private int Turns(double[] values)
        {
            (int turns, int direction, double extreme) = (0, 0, values[0]);
            foreach (double value in values)
            {
                int towards = Math.Sign(value - extreme);
                if (towards == direction || Math.Abs(value - extreme) > 0.1 * _peak)
                {
                    turns += direction != 0 && towards != direction ? 1 : 0;
                    (direction, extreme) = (towards, value);
                }
            }
            return turns;
        }
    }
}
