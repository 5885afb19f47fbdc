using System.Numerics;
using EdgeRig.Gateway.Rigs;
using EdgeRig.Protocol.Messages;

namespace EdgeRig.Gateway.Methods.DamperOrbit;

/// <summary>What one burst shows of the journal's orbit and of the force that drives it.</summary>
internal sealed class Orbit
{
    public static readonly string[] Channels = [Roles.ForceX, Roles.ForceY, Roles.ProbeX, Roles.ProbeY];
    private const int TracePoints = 48;

    private readonly Complex[] _pathM;

    public Orbit(Burst burst, NoiseSurvey rest, string direction)
    {
        (Burst, Rest, Direction) = (burst, rest, direction);
        (Tones, StrayHz) = Tone.Find(burst, rest.Of(Channels));
        (ChannelNoise restX, ChannelNoise restY) = (rest[Roles.ProbeX], rest[Roles.ProbeY]);
        _pathM = [.. burst.Signal(restX.Channel).Samples.ToArray().Zip(burst.Signal(restY.Channel).Samples.ToArray(), (x, y) => new Complex(x - restX.Mean, y - restY.Mean))];
        FurthestM = _pathM.Max(place => place.Magnitude);
    }

    public Burst Burst { get; }

    /// <summary>The probes' means at rest are the clearance's centre.</summary>
    public NoiseSurvey Rest { get; }

    public string Direction { get; }

    public Tone[] Tones { get; }

    public double? StrayHz { get; }

    public Tone ForceX => Tones[0];

    public Tone ForceY => Tones[1];

    public Tone X => Tones[2];

    public Tone Y => Tones[3];

    /// <summary>The furthest that any sample is from the centre, with harmonics, offset and ringing.</summary>
    public double FurthestM { get; }

    /// <summary>The circle that turns the planned way.</summary>
    public Complex CircleM => Circular(X.Phasor, Y.Phasor);

    public Complex CircularForceN => Circular(ForceX.Phasor, ForceY.Phasor);

    public double BackwardRatio => Circular(X.Phasor, -Y.Phasor).Magnitude / CircleM.Magnitude;

    /// <summary>The logarithm of Y over X, less what it is on a round orbit: an error of gain, and one of phase.</summary>
    public Complex RoundnessError => Complex.Log(Turn * Y.Phasor / X.Phasor);

    public double Unsteadiness => Math.Max(X.Fit.Unsteadiness(), Y.Fit.Unsteadiness());

    /// <summary>Over whole turns, so that the orbit itself adds nothing.</summary>
    public double OffsetM
    {
        get
        {
            double framesPerTurn = Burst.RateHz / X.Fit.Hertz;
            int frames = (int)(Math.Floor(_pathM.Length / framesPerTurn) * framesPerTurn);
            return (_pathM.Take(frames).Aggregate(Complex.Add) / frames).Magnitude;
        }
    }

    private Complex Turn => Direction == DamperPoint.Forward ? Complex.ImaginaryOne : -Complex.ImaginaryOne;

    /// <summary>(X + i Y) / 2 forward, and (X - i Y) / 2 backward.</summary>
    public Complex Circular(Complex x, Complex y) => (x + (Turn * y)) / 2;

    /// <summary>With one shaker alone, the tone must be in that axis, and its force must lead its motion by less than 180 degrees.</summary>
    public void CheckWiring(bool isY)
    {
        (Tone force, Tone motion, Tone otherForce, Tone otherMotion) = isY ? (ForceY, Y, ForceX, X) : (ForceX, X, ForceY, Y);
        foreach ((Tone own, Tone other) in new[] { (force, otherForce), (motion, otherMotion) })
        {
            if (other.IsSeen && other.Amplitude > 3 * own.Amplitude)
            {
                throw BenchChecks.Swapped(own.Channel, other.Channel, $"Shaker {(isY ? "Y" : "X")} alone shows in the other axis");
            }
        }
        if (force is { IsSeen: true, RelativeU: < 0.1 } && motion is { IsSeen: true, RelativeU: < 0.1 } && (force.Phasor / motion.Phasor).Phase is < -Math.PI / 3 or > 0.9 * Math.PI)
        {
            throw BenchChecks.Reversed(force.Channel, motion.Channel);
        }
    }

    /// <summary>The last turn as it was sampled, to the nanometre.</summary>
    public OrbitTrace Trace(double clearanceM)
    {
        int framesPerTurn = (int)Math.Min(Burst.RateHz / X.Fit.Hertz, _pathM.Length);
        Complex[] turn = [.. Enumerable.Range(0, TracePoints).Select(step => _pathM[_pathM.Length - framesPerTurn + (step * framesPerTurn / TracePoints)])];
        return new OrbitTrace(clearanceM, [.. turn.Select(place => Math.Round(place.Real, 9))], [.. turn.Select(place => Math.Round(place.Imaginary, 9))]);
    }
}
