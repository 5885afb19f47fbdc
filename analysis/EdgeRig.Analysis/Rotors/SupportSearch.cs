using System.Collections.Concurrent;
using System.Numerics;
using EdgeRig.Analysis.GasBearings;

namespace EdgeRig.Analysis.Rotors;

/// <summary>A support at one speed, at the worst of its tolerance.</summary>
/// <param name="Variant">Which of the support's variants has that log decrement.</param>
/// <param name="MinFilmM">Under the unbalance, by linear theory. It is 0 at contact.</param>
public readonly record struct SpeedPoint(double SpeedRpm, double LogDecrement, double WhirlHz, int Variant, double MinFilmM);

/// <summary>A support over the whole range of speed.</summary>
/// <param name="Index">Its place among the candidates.</param>
/// <param name="UnstableBands">The speeds at which any variant is unstable.</param>
public sealed record SupportRating(int Index, SpeedPoint Worst, SpeedPoint Thinnest, (double FromRpm, double ToRpm)[] UnstableBands, SpeedPoint[] Curve, IReadOnlyList<ModelWarning> Warnings);

/// <summary>Ranks supports by their worst log decrement over a range of speed. Each speed's film is solved once, and serves every support.</summary>
/// <param name="rotor">Its bushing gives only the mass for which the films are made.</param>
/// <param name="speedsRpm">Rising.</param>
/// <param name="unbalanceKgM">The whole rotor's, at its centre of mass.</param>
public sealed class SupportSearch(Rotor rotor, double[] speedsRpm, double unbalanceKgM, Accuracy accuracy, ParallelOptions parallel)
{
    private readonly ConcurrentDictionary<double, Lazy<(FilmStates Film, Bore Bore)>> _films = new();

    /// <summary>The best few, from the best down.</summary>
    /// <param name="candidates">Each with its variants, such as the ends and the middle of a tolerance.</param>
    /// <param name="progress">Takes the work done, and the work in all.</param>
    public SupportRating[] Best(IReadOnlyList<Bushing[]> candidates, int count, Action<long, long>? progress = null)
    {
        // The lowest speed comes first and alone, so that an overload is always reported for it.
        Film(speedsRpm[0]);
        Parallel.ForEach(speedsRpm, parallel, speed => Film(speed));

        // Any one point bounds a candidate from above. Each round solves the most promising in full, and tries the rest at the points that undid those.
        double[] bounds = [.. candidates.Select(_ => double.PositiveInfinity)];
        (List<int> open, List<int> solved) = ([.. Enumerable.Range(0, bounds.Length)], []);
        (HashSet<(double SpeedRpm, int Variant)> tried, (double SpeedRpm, int Variant)[] culprits) = ([], [(speedsRpm[^1], 0)]);
        (double bar, long done) = (double.NegativeInfinity, 0);
        while (open.Count > 0)
        {
            long total = done + (2L * open.Count);
            Parallel.ForEach(Partitioner.Create(open, loadBalance: true), parallel, i =>
            {
                foreach ((double speed, int variant) in culprits.TakeWhile(_ => bounds[i] >= bar))
                {
                    bounds[i] = Math.Min(bounds[i], WorstRoot(candidates[i][Math.Min(variant, candidates[i].Length - 1)], speed).LogDecrement);
                }
                progress?.Invoke(Interlocked.Increment(ref done), total);
            });
            tried.UnionWith(culprits);
            int[] leaders = [.. open.Where(i => bounds[i] >= bar).OrderByDescending(i => bounds[i]).Take(count)];
            var worst = new SpeedPoint[leaders.Length];
            Parallel.For(0, leaders.Length, parallel, n =>
            {
                worst[n] = speedsRpm.Select(speed => Worst(candidates[leaders[n]], speed)).MinBy(point => point.LogDecrement);
                bounds[leaders[n]] = worst[n].LogDecrement;
            });
            solved = [.. solved.Concat(leaders).OrderByDescending(i => bounds[i]).Take(count)];
            bar = solved.Count == count ? bounds[solved[^1]] : bar;
            open = [.. open.Except(leaders).Where(i => bounds[i] > bar)];
            culprits = [.. worst.Select(point => (point.SpeedRpm, point.Variant)).Except(tried).Take(2)];
        }

        var ratings = new SupportRating[solved.Count];
        Parallel.For(0, ratings.Length, parallel, i => ratings[i] = Rate(candidates[solved[i]]) with { Index = solved[i] });
        return [.. ratings.OrderByDescending(rating => rating.Worst.LogDecrement).ThenBy(rating => rating.Index)];
    }

    /// <summary>One support in full, with more speeds at the edges of its bands and round its dips.</summary>
    /// <param name="variants">Null stands for a rigid bushing.</param>
    public SupportRating Rate(Bushing?[] variants)
    {
        List<SpeedPoint> curve = [.. speedsRpm.Select(speed => At(variants, speed))];
        for (int round = 0; round < 4; round++)
        {
            SpeedPoint[] known = [.. curve];
            bool IsDip(int i, Func<SpeedPoint, double> value) =>
                i > 0 && i < known.Length - 1 && value(known[i]) < value(known[i - 1]) && value(known[i]) < value(known[i + 1]);
            bool Matters(int i) => IsDip(i, point => point.LogDecrement) || IsDip(i, point => point.MinFilmM);
            curve.AddRange(Enumerable.Range(1, known.Length - 1)
                .Where(i => (known[i - 1].LogDecrement < 0) != (known[i].LogDecrement < 0) || Matters(i - 1) || Matters(i))
                .Select(i => At(variants, Math.Sqrt(known[i - 1].SpeedRpm * known[i].SpeedRpm))));
            curve.Sort((a, b) => a.SpeedRpm.CompareTo(b.SpeedRpm));
        }
        SpeedPoint worst = curve.MinBy(point => point.LogDecrement);
        (RotorModes modes, IReadOnlyList<ModelWarning> warnings) = Stability.At(rotor with { Bushing = variants[worst.Variant] }, worst.SpeedRpm, accuracy, parallel.CancellationToken);
        return new(0, worst with { LogDecrement = modes.WorstLogDecrement }, curve.MinBy(point => point.MinFilmM), Bands(curve), [.. curve], warnings);
    }

    private static (double FromRpm, double ToRpm)[] Bands(List<SpeedPoint> curve)
    {
        List<double> edges = curve[0].LogDecrement < 0 ? [curve[0].SpeedRpm] : [];
        edges.AddRange(curve.Zip(curve.Skip(1)).Where(pair => (pair.First.LogDecrement < 0) != (pair.Second.LogDecrement < 0))
            .Select(pair => double.Lerp(pair.First.SpeedRpm, pair.Second.SpeedRpm, pair.First.LogDecrement / (pair.First.LogDecrement - pair.Second.LogDecrement))));
        return [.. edges.Chunk(2).Select(band => (band[0], band.Length > 1 ? band[1] : curve[^1].SpeedRpm))];
    }

    private (FilmStates Film, Bore Bore) Film(double speedRpm) => _films.GetOrAdd(speedRpm, speed => new(() =>
    {
        Refined<GridModes> refined = Stability.Refine(rotor, speed, accuracy, parallel.CancellationToken);
        return (refined.Finest.Film, refined.Solver.Film.Bore);
    })).Value;

    private (double LogDecrement, double WhirlHz) WorstRoot(Bushing? bushing, double speedRpm)
    {
        parallel.CancellationToken.ThrowIfCancellationRequested();
        Complex root = RotorHalf.Of(rotor with { Bushing = bushing }).SelectMany(half => half.Roots(Film(speedRpm).Film)).MinBy(Stability.Decrement);
        return (Stability.Decrement(root), root.Imaginary / Math.Tau / rotor.Bearing.FilmTimeS);
    }

    /// <summary>Without the film's thickness, which the ranking does not need.</summary>
    private SpeedPoint Worst(Bushing?[] variants, double speedRpm)
    {
        (int variant, (double decrement, double whirlHz)) = variants.Select(bushing => WorstRoot(bushing, speedRpm)).Index().MinBy(each => each.Item.LogDecrement);
        return new(speedRpm, decrement, whirlHz, variant, 0);
    }

    private SpeedPoint At(Bushing?[] variants, double speedRpm)
    {
        (FilmStates film, Bore bore) = Film(speedRpm);
        return Worst(variants, speedRpm) with { MinFilmM = variants.Min(bushing => Stability.MinFilmM(rotor with { Bushing = bushing }, film.Impedance, bore, unbalanceKgM)) };
    }
}
