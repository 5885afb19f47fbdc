using System.Numerics;

namespace EdgeRig.Analysis.Fitting;

/// <summary>A Prony series with no negative term, fitted to storage and loss together.</summary>
/// <param name="Equilibrium">Zero, with no uncertainty, where the points call for none; so is <paramref name="Dashpot"/>.</param>
/// <param name="Terms">By rising time.</param>
public sealed record PronyFit(Fitted Equilibrium, Fitted Dashpot, IReadOnlyList<(Fitted Strength, Fitted TimeS)> Terms)
{
    // No measurement is better than this, so no term is kept to get below it.
    private const double FinestMiss = 1e-4;

    // Akaike's 2 keeps terms that fit noise; Schwarz's ln n strips a long master curve until its loss ripples.
    private const double CostOfParameter = 3;

    public PronySeries Series => new(Equilibrium.Value, Dashpot.Value, [.. Terms.Select(term => new PronyTerm(term.Strength.Value, term.TimeS.Value))]);

    /// <summary>Starts from a dense non-negative spectrum, frees its times, and drops terms while an information criterion improves.</summary>
    public static PronyFit Through(DynamicPoint[] points, CancellationToken cancelled)
    {
        double[] grid = Relaxation.Grid(points, perDecade: 6, mostArms: 160);
        var best = Candidate.Refined(points, MergeNeighbours(grid, Relaxation.Spectrum(points, grid, cancelled).Strengths), rough: true, cancelled);
        while (best.Elements.Length > 1 && Simpler(points, best, cancelled) is Candidate simpler)
        {
            best = simpler;
        }
        best = Candidate.Refined(points, best.Elements, rough: false, cancelled);

        Fitted Lone(double time) => Array.FindIndex(best.Elements, element => element.TimeS == time) is >= 0 and int i ? best.Fit.Exp(i) : new(0, null);
        return new(Lone(Relaxation.Spring), Lone(Relaxation.Dashpot), [.. Arms(best.Elements)
            .Select((element, arm) => (Strength: best.Fit.Exp(element), TimeS: best.Fit.Exp(best.Elements.Length + arm))).OrderBy(term => term.TimeS.Value)]);
    }

    private static Candidate? Simpler(DynamicPoint[] points, Candidate current, CancellationToken cancelled)
    {
        int rows = 2 * points.Length;
        // The correction for few points is Hurvich and Tsai's.
        double Criterion(LeastSquaresFit fit) => fit.Parameters.Length >= rows - 1 ? double.MaxValue
            : (rows * Math.Log((fit.SumOfSquares / rows) + (FinestMiss * FinestMiss))) + (fit.Parameters.Length * CostOfParameter * rows / (rows - fit.Parameters.Length - 1));

        double[] times = [.. current.Elements.Select(element => element.TimeS)];
        var strengthsAlone = new LeastSquaresFit(current.Fit.Parameters[..times.Length], current.Fit.Residuals, current.Fit.Jacobian[..times.Length]);
        foreach (int weakest in Enumerable.Range(0, times.Length).OrderByDescending(i => strengthsAlone[i].U ?? double.MaxValue).Take(times.Length > 12 ? 2 : times.Length))
        {
            double[] rest = [.. times.Where((_, i) => i != weakest)];
            PronyTerm[] elements = [.. Relaxation.Spectrum(points, rest, cancelled).Strengths.Zip(rest, (strength, time) => new PronyTerm(strength, time)).Where(term => term.Strength > 0)];
            if (elements.Length > 0 && Candidate.Refined(points, elements, rough: true, cancelled) is var trial && Criterion(trial.Fit) <= Criterion(current.Fit))
            {
                return trial;
            }
        }
        return null;
    }

    /// <summary>A time that lies between two of the grid's shows as a pair of terms.</summary>
    private static PronyTerm[] MergeNeighbours(double[] grid, double[] strengths)
    {
        var elements = new List<PronyTerm>();
        for (int i = 0; i < grid.Length; i++)
        {
            if (strengths[i] > 0 && i > 0 && i < grid.Length - 2 && strengths[i + 1] > 0)
            {
                double both = strengths[i] + strengths[i + 1];
                elements.Add(new(both, grid[i] * Math.Pow(grid[i + 1] / grid[i], strengths[i + 1] / both)));
                i++;
            }
            else if (strengths[i] > 0)
            {
                elements.Add(new(strengths[i], grid[i]));
            }
        }
        return elements.Count > 0 ? [.. elements] : throw new ModelException("frequency_hz", "No relaxation fits these points. Check the sizes and units of frequency_hz and of the values.");
    }

    private static int[] Arms(PronyTerm[] elements) => [.. Enumerable.Range(0, elements.Length).Where(i => elements[i].TimeS is not (Relaxation.Spring or Relaxation.Dashpot))];

    /// <summary>The parameters are the logarithms of every element's strength, then of every arm's time.</summary>
    private sealed record Candidate(PronyTerm[] Elements, LeastSquaresFit Fit)
    {
        public static Candidate Refined(DynamicPoint[] points, PronyTerm[] start, bool rough, CancellationToken cancelled)
        {
            int[] arms = Arms(start);
            double[] measured = Relaxation.Measured(points);
            PronyTerm[] Unpack(double[] logs) =>
                [.. start.Select((element, i) => new PronyTerm(Math.Exp(logs[i]), Array.IndexOf(arms, i) is >= 0 and int arm ? Math.Exp(logs[start.Length + arm]) : element.TimeS))];
            double[] Share(PronyTerm element) => Array.ConvertAll(Relaxation.Column(points, element.TimeS), value => value * element.Strength);
            double[] Residuals(double[] logs)
            {
                double[] misses = Array.ConvertAll(measured, value => -value);
                foreach (PronyTerm element in Unpack(logs))
                {
                    double[] column = Relaxation.Column(points, element.TimeS);
                    for (int row = 0; row < misses.Length; row++)
                    {
                        misses[row] += element.Strength * column[row];
                    }
                }
                return misses;
            }
            double[] PerLogTime(PronyTerm element) => Relaxation.Weighted(points, hertz =>
            {
                Complex arm = Relaxation.Arm(Math.Tau * hertz * element.TimeS);
                return element.Strength * arm * (1 - arm);
            });
            double[][] Jacobian(double[] logs)
            {
                PronyTerm[] elements = Unpack(logs);
                return [.. elements.Select(Share), .. arms.Select(i => PerLogTime(elements[i]))];
            }

            (double shortest, double longest) = Relaxation.Times(points);
            double[] first = [.. start.Select(element => Math.Log(element.Strength)), .. arms.Select(i => Math.Log(start[i].TimeS))];
            (double, double)[] bounds = [.. first.Select((log, i) => i < start.Length ? (log - 30, log + 30) : (Math.Log(shortest), Math.Log(longest)))];
            // Any step only improves on a valid series, so running out of steps is no failure.
            LeastSquaresFit fit = LeastSquares.Minimise(Residuals, first, bounds, cancelled, Jacobian, tolerance: rough ? 1e-3 : 1e-7, mostSteps: rough ? 40 : 200);
            return new(Unpack(fit.Parameters), fit);
        }
    }
}
