namespace EdgeRig.Analysis.GasBearings.Numerics;

/// <summary>Finds the two knots on either side of a value, and how far it lies from the first to the second.</summary>
internal static class Between
{
    public static (int Before, int After, double Share) OnLine(double[] knots, double value)
    {
        int found = Array.BinarySearch(knots, value), after = found >= 0 ? found : ~found;
        return after == 0 ? (0, 0, 0)
            : after == knots.Length ? (after - 1, after - 1, 0)
            : (after - 1, after, (value - knots[after - 1]) / (knots[after] - knots[after - 1]));
    }

    public static (int Before, int After, double Share) OnCircle(double[] knotsRad, double angleRad)
    {
        double angle = angleRad - (Math.Tau * Math.Floor((angleRad - knotsRad[0]) / Math.Tau)), closing = knotsRad[0] + Math.Tau - knotsRad[^1];
        return angle <= knotsRad[^1] || closing <= 0 ? OnLine(knotsRad, angle) : (knotsRad.Length - 1, 0, (angle - knotsRad[^1]) / closing);
    }
}
