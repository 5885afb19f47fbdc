using System.Text.Json.Serialization;

namespace EdgeRig.Protocol.Messages;

/// <summary>What every point of a frequency sweep has. Uncertainties are standard ones, of noise and calibration together.</summary>
public record SweepPoint : Versioned
{
    // These keys come before a method's own, in JSON and as CSV columns.
    private const int First = -1;

    [JsonPropertyOrder(First)]
    public required int Index { get; init; }

    [JsonPropertyOrder(First)]
    public required double FrequencyHz { get; init; }

    /// <summary>Zero to peak, across the specimen: an orbit's radius.</summary>
    [JsonPropertyOrder(First)]
    public required double AmplitudeM { get; init; }

    /// <summary>The part of force over motion that is in phase. For a damper it includes the oil's inertia.</summary>
    [JsonPropertyOrder(First)]
    public required double StiffnessNPerM { get; init; }

    [JsonPropertyOrder(First)]
    public required double StiffnessUNPerM { get; init; }

    [JsonPropertyOrder(First)]
    public required double DampingNsPerM { get; init; }

    [JsonPropertyOrder(First)]
    public required double DampingUNsPerM { get; init; }

    public required double Coherence { get; init; }

    /// <summary>Harmonics over the fundamental.</summary>
    public required double Distortion { get; init; }

    public IReadOnlyList<string> Flags { get; init; } = [];

    /// <summary>What kept the amplitude from its target: one of <see cref="AmplitudeLimits"/>.</summary>
    public string? Limit { get; init; }

    /// <summary>What the flags mean for this point.</summary>
    public string? Note { get; init; }

    /// <summary>Zero to peak, on the load cells.</summary>
    public double ForceN { get; init; }

    /// <summary>The tone's own frequency, which the synthesiser's steps keep up to 0.05 Hz from the planned one.</summary>
    public double ToneFrequencyHz { get; init; }

    public double DriveLevel { get; init; }

    public DateTime TimeUtc { get; init; }

    /// <summary>Absent when the thermistor is open or shorted.</summary>
    public double? TemperatureK { get; init; }

    /// <summary>The stored bursts from which the point was computed.</summary>
    public int Burst { get; init; }

    /// <inheritdoc cref="Burst"/>
    public int NoiseBurst { get; init; }

    /// <summary>Reads a point of any sweep as its own kind.</summary>
    public static SweepPoint Read(System.Text.Json.Nodes.JsonObject fields) =>
        fields.ContainsKey("orbit_radius_ratio") ? Json.Read<DamperPoint>(fields) : Json.Read<RingPoint>(fields);
}

public static class PointFlags
{
    public const string Clipped = "clipped", LowCoherence = "low_coherence", Distorted = "distorted", AmplitudeNotReached = "amplitude_not_reached";
    public const string PhaseOutOfRange = "phase_out_of_range", Hum = "hum", OutsideUsableBand = "outside_usable_band";
    public const string NearWall = "near_wall", NotRound = "not_round", OffCentre = "off_centre";
}

public static class AmplitudeLimits
{
    public const string Drive = "drive", Force = "force", Orbit = "orbit", Settling = "settling";
}
