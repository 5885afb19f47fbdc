using System.Numerics;

namespace EdgeRig.Analysis.Dampers.Identification;

/// <summary>The film's measured force on one circular orbit, with standard uncertainties, which are 0 if unknown.</summary>
public sealed record ForcePoint(double FrequencyHz, double OrbitRadiusRatio, double RadialN, double TangentialN, double RadialUN = 0, double TangentialUN = 0);

/// <summary>How well one model gives the measured forces.</summary>
/// <param name="RmsMiss">The rms of |model - measured| / |measured|, the force being (Fr, Ft). Uncertain points weigh less.</param>
/// <param name="Forces">The model's, at each point.</param>
public sealed record RankedModel(DamperModel Model, Cavitation Cavitation, double RmsMiss, IReadOnlyList<FilmForce> Forces)
{
    /// <summary>Such as <c>tan</c>, or <c>two-land, pi-film</c>.</summary>
    public string Label => Cavitation == Cavitation.None ? Model.Name() : $"{Model.Name()}, {Cavitation.Name()}";
}

/// <summary>Holds every model against measured points. Nothing is fitted.</summary>
public static class ModelRanking
{
    public const string NoModelFits = "no_model_fits", CloseRanking = "close_ranking";

    // No model is expected to come closer than this, so points that are more certain all weigh alike.
    private const double ModelError = 0.01;

    /// <summary>Best first. Each model is tried with a full film and, where it has one that differs, a pi-film, whatever the damper states.</summary>
    public static Estimate<IReadOnlyList<RankedModel>> Of(Damper damper, IReadOnlyList<ForcePoint> points, CancellationToken cancelled = default)
    {
        damper.Validate();
        if (!points.Any(point => Measured(point) != 0))
        {
            throw new ModelException("tangential_force_n", "There is no measured force to rank the models against. Give at least one point.");
        }
        double largest = points.Max(point => point.OrbitRadiusRatio);
        Require.InsideClearance(largest);
        var ranked = new List<RankedModel>();
        foreach (DamperModel model in DamperModels.All.Where(model => largest <= SqueezeFilm.LargestRatio(model)))
        {
            RankedModel full = Score(damper with { Cavitation = Cavitation.None }, model, points, cancelled);
            ranked.Add(full);
            // Enough supply pressure keeps the film whole, and the two are then one model.
            if (model.Allows(Cavitation.PiFilm) && Score(damper with { Cavitation = Cavitation.PiFilm }, model, points, cancelled) is var clipped
                && clipped.Forces.Zip(full.Forces).Any(pair => (AsComplex(pair.First) - AsComplex(pair.Second)).Magnitude > 1e-6 * AsComplex(pair.Second).Magnitude))
            {
                ranked.Add(clipped);
            }
        }
        RankedModel[] order = [.. ranked.OrderBy(entry => entry.RmsMiss)];
        return new(order, Doubts(order[0], order[1], WeightedRms(points, points.Select(point => double.Hypot(point.RadialUN, point.TangentialUN)))));
    }

    private static RankedModel Score(Damper damper, DamperModel model, IReadOnlyList<ForcePoint> points, CancellationToken cancelled)
    {
        FilmForce[] forces = [.. points.Select(point =>
        {
            cancelled.ThrowIfCancellationRequested();
            return SqueezeFilm.Force(damper, model, point.FrequencyHz, point.OrbitRadiusRatio);
        })];
        return new(model, damper.Cavitation, WeightedRms(points, points.Zip(forces, (point, force) => (AsComplex(force) - Measured(point)).Magnitude)), forces);
    }

    /// <summary>Of forces, each as a share of its point's measured force.</summary>
    private static double WeightedRms(IReadOnlyList<ForcePoint> points, IEnumerable<double> forcesN)
    {
        double sum = 0, weights = 0;
        foreach ((ForcePoint point, double force) in points.Zip(forcesN).Where(pair => Measured(pair.First) != 0))
        {
            double size = Measured(point).Magnitude, weight = 1 / ((ModelError * ModelError) + Math.Pow(double.Hypot(point.RadialUN, point.TangentialUN) / size, 2));
            (sum, weights) = (sum + (weight * Math.Pow(force / size, 2)), weights + weight);
        }
        return Math.Sqrt(sum / weights);
    }

    private static ModelWarning[] Doubts(RankedModel best, RankedModel next, double uncertainty) =>
        best.RmsMiss > 0.1 + (2 * uncertainty)
            ? [new(NoModelFits, $"Even the best model, {best.Label}, misses the measured forces by {100 * best.RmsMiss:0} % rms. Use the measured coefficients, and check the geometry, the oil's viscosity and the fixture.")]
            : next.RmsMiss - best.RmsMiss <= uncertainty
                ? [new(CloseRanking, $"The points are uncertain by {100 * uncertainty:G2} %, too much to choose between {best.Label} and {next.Label}. Larger orbits and higher frequencies part the models.")]
                : [];

    private static Complex Measured(ForcePoint point) => new(point.RadialN, point.TangentialN);

    private static Complex AsComplex(FilmForce force) => new(force.RadialN, force.TangentialN);
}
