namespace EdgeRig.Analysis.Dampers;

/// <summary>Refuses impossible numbers by their JSON key. NaN and infinity never pass.</summary>
internal static class Require
{
    public static void Positive(string key, double value)
    {
        if (!(value > 0 && double.IsFinite(value)))
        {
            throw new ModelException(key, $"{key} is {value:G6}. It must be above 0.");
        }
    }

    public static void NotNegative(string key, double value)
    {
        if (!(value >= 0 && double.IsFinite(value)))
        {
            throw new ModelException(key, $"{key} is {value:G6}. It must be 0 or more.");
        }
    }

    public static void InsideClearance(double orbitRadiusRatio)
    {
        if (!(orbitRadiusRatio is >= 0 and < 1))
        {
            throw new ModelException("orbit_radius_ratio", $"orbit_radius_ratio is {orbitRadiusRatio:G6}. It is the orbit's radius over the clearance: at least 0, and below 1, where the journal meets the wall.");
        }
    }
}
