using System.Numerics;

namespace EdgeRig.Analysis.Dampers;

/// <summary>What holds and drives the journal at one frequency: its orbit U obeys (Structure + Film H) U = Drive, H being the film's stiffness.</summary>
/// <remarks>Three terms and not two, so that a receptance may pass through zero.</remarks>
public sealed record OrbitBalance(double FrequencyHz, double Structure, double Film, double Drive)
{
    /// <summary>A mass on a spring, under a rotating force: Eq. 7 of Siew, Hill and Holmes (2002).</summary>
    public static OrbitBalance OfMass(double frequencyHz, double massKg, double stiffnessNPerM, double forceN) =>
        new(frequencyHz, stiffnessNPerM - (massKg * Math.Pow(Math.Tau * frequencyHz, 2)), 1, forceN);

    /// <summary>A flexible shaft with an unbalanced disk, by its undamped receptances without the film: their Eq. 9, with both its signs.</summary>
    public static OrbitBalance OfShaft(double frequencyHz, double damperMPerN, double diskToDamperMPerN, double unbalanceKgM) =>
        new(frequencyHz, 1, damperMPerN, diskToDamperMPerN * unbalanceKgM * Math.Pow(Math.Tau * frequencyHz, 2));
}

/// <summary>A centred circular orbit on which the film balances the drive.</summary>
/// <param name="IsStable">Whether a larger orbit needs a larger drive. Where it needs less, the journal jumps to a neighbouring solution.</param>
/// <param name="PhaseLagRad">Of the journal behind the driving force, from 0 to 2 pi.</param>
public sealed record ForcedOrbit(double OrbitRadiusRatio, bool IsStable, double PhaseLagRad, FilmForce Force)
{
    /// <summary>Every solution, ascending. There is none if the drive takes the journal nearer the wall than the model resolves.</summary>
    public static IReadOnlyList<ForcedOrbit> All(Damper damper, DamperModel model, OrbitBalance balance, CancellationToken cancelled = default)
    {
        damper.Validate(model);
        if (!double.IsFinite(balance.Structure + balance.Film + balance.Drive))
        {
            throw new ModelException("frequency_hz", $"At {balance.FrequencyHz:G6} Hz the structure's stiffness or the drive is not finite. Check the inputs' sizes and units.");
        }
        Complex Stiffness(double ratio)
        {
            cancelled.ThrowIfCancellationRequested();
            return SqueezeFilm.DynamicStiffness(damper, model, balance.FrequencyHz, ratio);
        }
        Sample Sampled(double ratio, Complex stiffness) =>
            new(ratio, (ratio * damper.ClearanceM * (balance.Structure + (balance.Film * stiffness)).Magnitude / Math.Abs(balance.Drive)) - 1, stiffness);
        ForcedOrbit Orbit(Sample root, bool rising)
        {
            Complex force = root.Stiffness * (root.Ratio * damper.ClearanceM);
            double lag = (balance.Structure + (balance.Film * root.Stiffness)).Phase + (balance.Drive < 0 ? Math.PI : 0);
            return new(root.Ratio, rising && root.Stiffness.Imaginary > 0, (lag + Math.Tau) % Math.Tau, new(force.Real + 0, force.Imaginary));
        }
        if (balance.Drive == 0)
        {
            return [Orbit(new(0, 0, Stiffness(0)), rising: true)];
        }
        Sample At(double ratio) => Sampled(ratio, Stiffness(ratio));
        List<Sample> samples = Scan(At, damper, model, balance);
        for (int i = samples.Count - 2; i > 0; i--)
        {
            if (HiddenCrossing(At, samples[i - 1], samples[i], samples[i + 1]) is Sample beyond)
            {
                samples.Insert(beyond.Ratio < samples[i].Ratio ? i : i + 1, beyond);
            }
        }
        return [.. samples.Zip(samples.Skip(1)).Where(pair => pair.First.IsShort != pair.Second.IsShort).Select(pair => Orbit(Root(At, pair.First, pair.Second), pair.First.IsShort))];
    }

    /// <summary>From the centre outwards, until no further solution can lie beyond.</summary>
    private static List<Sample> Scan(Func<double, Sample> at, Damper damper, DamperModel model, OrbitBalance balance)
    {
        bool costly = model == DamperModel.Film;
        // Only a pi-film's stiffness grows faster than its damping near the wall, where it can still cancel the structure's inertia.
        bool mayFallAgain = damper.Cavitation == Cavitation.PiFilm && balance.Structure * balance.Film < 0;
        double largest = SqueezeFilm.LargestRatio(model), step = costly ? 0.05 : 0.01;
        List<Sample> samples = [new(0, -1, 0)];
        while (samples[^1] is var last && last.Ratio < largest)
        {
            Sample next = at(Math.Min(last.Ratio + Math.Min(step, 6 * step * (1 - last.Ratio)), largest));
            samples.Add(next);
            // The tangential force only grows with the orbit, and nothing cancels it.
            bool dampingHolds = Math.Abs(balance.Film) * next.Stiffness.Imaginary * next.Ratio * damper.ClearanceM > 2 * Math.Abs(balance.Drive);
            if (dampingHolds || (costly && !mayFallAgain && next.Ratio > 0.92 && !last.IsShort && next.Excess > last.Excess))
            {
                break;
            }
        }
        return samples;
    }

    /// <summary>Two solutions closer than the scan's step show as a dip or a hump. A golden-section search finds whether it crosses zero.</summary>
    private static Sample? HiddenCrossing(Func<double, Sample> at, Sample low, Sample best, Sample high)
    {
        const double Golden = 0.381966011250105;
        double sign = best.IsShort ? -1 : 1;
        while (sign * best.Excess < sign * low.Excess && sign * best.Excess <= sign * high.Excess && high.Ratio - low.Ratio > 1e-6 * (1 - low.Ratio))
        {
            bool upper = high.Ratio - best.Ratio > best.Ratio - low.Ratio;
            Sample trial = at(best.Ratio + (Golden * ((upper ? high : low).Ratio - best.Ratio)));
            if (trial.IsShort != best.IsShort)
            {
                return trial;
            }
            (low, best, high) = (sign * trial.Excess < sign * best.Excess, upper) switch
            {
                (true, true) => (best, trial, high),
                (true, false) => (low, trial, best),
                (false, true) => (low, best, trial),
                (false, false) => (trial, best, high),
            };
        }
        return null;
    }

    /// <summary>The Illinois method. Math.NET's Brent has an absolute tolerance, and an orbit may be tiny.</summary>
    private static Sample Root(Func<double, Sample> at, Sample kept, Sample latest)
    {
        double keptExcess = kept.Excess;
        for (int i = 0; i < 200 && Math.Abs(latest.Excess) > 1e-12 && Math.Abs(latest.Ratio - kept.Ratio) > 1e-13 * latest.Ratio; i++)
        {
            double secant = ((kept.Ratio * latest.Excess) - (latest.Ratio * keptExcess)) / (latest.Excess - keptExcess);
            Sample trial = at(double.IsFinite(secant) ? secant : (kept.Ratio + latest.Ratio) / 2);
            (kept, keptExcess) = trial.IsShort != latest.IsShort ? (latest, latest.Excess) : (kept, keptExcess / 2);
            latest = trial;
        }
        return latest;
    }

    /// <param name="Excess">The drive that this orbit needs, over the drive that there is, less 1.</param>
    private readonly record struct Sample(double Ratio, double Excess, Complex Stiffness)
    {
        public bool IsShort => Excess < 0;
    }
}
