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
        (long done, long total) = (0, speedsRpm.Length + (2L * candidates.Count));
        void Tick() => progress?.Invoke(Interlocked.Increment(ref done), total);
        // The lowest speed comes first and alone, so that an overload is always reported for it.
        Film(speedsRpm[0]);
        Parallel.ForEach(speedsRpm, parallel, speed =>
        {
            Film(speed);
            Tick();
        });

        // One point bounds a candidate from above. The most promising go first, and soon set a bar that the rest miss at their first point or two.
        var bounds = new double[candidates.Count];
        Parallel.For(0, bounds.Length, parallel, i =>
        {
            bounds[i] = WorstRoot(candidates[i][^1], speedsRpm[^1]).LogDecrement;
            Tick();
        });
        var leaders = new Leaders(count, [.. speedsRpm.Reverse().SelectMany(speed => Enumerable.Range(0, candidates.Max(each => each.Length)).Select(variant => (speed, variant)))]);
        int[] order = [.. Enumerable.Range(0, bounds.Length).OrderByDescending(i => bounds[i])];
        Parallel.ForEach(Partitioner.Create(order, loadBalance: true), parallel, i =>
        {
            Screen(i, candidates[i], bounds[i], leaders);
            Tick();
        });

        int[] finalists = leaders.Indices;
        var ratings = new SupportRating[finalists.Length];
        Parallel.For(0, ratings.Length, parallel, i => ratings[i] = Rate(candidates[finalists[i]]) with { Index = finalists[i] });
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

    private void Screen(int index, Bushing[] variants, double bound, Leaders leaders)
    {
        (double worst, (double, int)? culprit) = (bound, null);
        foreach ((double speed, int variant) in leaders.Trials)
        {
            if (worst < leaders.Bar)
            {
                break;
            }
            if (variant < variants.Length && WorstRoot(variants[variant], speed).LogDecrement is double decrement && decrement < worst)
            {
                (worst, culprit) = (decrement, (speed, variant));
            }
        }
        leaders.Add(index, worst, culprit);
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

    private SpeedPoint At(Bushing?[] variants, double speedRpm)
    {
        (int variant, (double decrement, double whirlHz)) = variants.Select(bushing => WorstRoot(bushing, speedRpm)).Index().MinBy(each => each.Item.LogDecrement);
        (FilmStates film, Bore bore) = Film(speedRpm);
        return new(speedRpm, decrement, whirlHz, variant, variants.Min(bushing => Stability.MinFilmM(rotor with { Bushing = bushing }, film.Impedance, bore, unbalanceKgM)));
    }

    /// <summary>The best so far, and the points to try, with those that last undid a candidate first.</summary>
    private sealed class Leaders(int count, (double SpeedRpm, int Variant)[] trials)
    {
        private readonly Lock _gate = new();
        private (int Index, double LogDecrement)[] _best = [];

        public (double SpeedRpm, int Variant)[] Trials { get; private set; } = trials;

        public double Bar => _best is var best && best.Length == count ? best[^1].LogDecrement : double.NegativeInfinity;

        public int[] Indices => Array.ConvertAll(_best, leader => leader.Index);

        public void Add(int index, double logDecrement, (double, int)? culprit)
        {
            lock (_gate)
            {
                _best = [.. _best.Append((Index: index, LogDecrement: logDecrement)).OrderByDescending(each => each.LogDecrement).ThenBy(each => each.Index).Take(count)];
                Trials = culprit is { } first ? [first, .. Trials.Where(trial => trial != first)] : Trials;
            }
        }
    }
}
