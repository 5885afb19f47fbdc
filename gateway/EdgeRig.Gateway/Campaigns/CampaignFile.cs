using EdgeRig.Gateway.Methods;
using EdgeRig.Gateway.Rigs;
using EdgeRig.Inputs;
using EdgeRig.Inputs.Toml;
using EdgeRig.Protocol;
using EdgeRig.Protocol.Messages;
using Tomlyn.Model;

namespace EdgeRig.Gateway.Campaigns;

/// <summary>A campaign file, with every run's plan checked and the order drawn. docs/campaigns.md lists its keys.</summary>
public sealed class CampaignFile
{
    private const int MostRuns = 10_000;
    private readonly Plan[] _plans;

    /// <param name="planNamed">Gives the plan file that the campaign names, where it holds none.</param>
    /// <param name="readPlan">Throws for a plan that is wrong.</param>
    internal CampaignFile(TextFile file, Func<string, TextFile> planNamed, Func<TextFile, Plan> readPlan)
    {
        var root = CampaignValues.Parse(file);
        TomlSection top = root.Section;
        if (!top.Has("plan") && (top.Has("method") || !top.Keys.Any()))
        {
            throw top.Error("method", "this is no campaign: it has no plan.", "Put the plan under [plan], [plan.specimen] and [plan.sweep], or name its file with plan = \"plan.toml\".");
        }
        top.Allow("title", "plan", "factors", "rules", "repeats", "remounts", "order", "seed");
        int repeats = top.OptionalWholeNumber("repeats", new(1, MostRuns)) ?? 1, remounts = top.OptionalWholeNumber("remounts", new(1, MostRuns)) ?? 1;
        int seed = top.OptionalWholeNumber("seed", Bounds.NotNegative) ?? 1;
        bool isRandom = top.OptionalChoice("order", "random", "listed") != "listed";

        PlanFile = root.Find("plan") is string name ? planNamed(name) : null;
        Setting[] plan = (PlanFile is null ? root.Table("plan") : CampaignValues.Parse(PlanFile)).AsPlan();
        Factor[] factors = ReadFactors(root.Table("factors"));
        double runs = factors.Aggregate((double)repeats * remounts, (count, factor) => count * factor.Levels.Length);
        if (runs > MostRuns)
        {
            throw top.Error("factors", $"these factors, repeats and remounts make {runs:0} runs.", $"Use at most {MostRuns}, or split the campaign.");
        }

        Condition[] conditions = Conditions(plan, factors);
        foreach (CampaignValues rule in root.Tables("rules"))
        {
            Apply(rule, factors, conditions);
        }
        Place planAt = PlanFile is null ? top.PlaceOf("plan") : new Place(PlanFile.Name, 1);
        _plans = Array.ConvertAll(conditions, condition => PlanText.Check([.. condition.Settings.Values], readPlan, planAt, isInCampaign: PlanFile is null));

        (File, Method, Title) = (file, _plans[0].Method, top.OptionalText("title") ?? _plans[0].Title);
        Settings = [.. conditions.Select(condition => condition.Settings.ToDictionary(setting => setting.Key, setting => setting.Value.Toml))];
        Steps = [.. RunOrder.Draw(Settings, repeats, remounts, isRandom ? new Random(seed) : null)
            .Select((run, index) => new CampaignStep(index + 1, run.Condition + 1, run.Mount, run.Repeat, conditions[run.Condition].Levels))];
        Points = Steps.Sum(step => _plans[step.Condition - 1].Procedure.PointCount);
    }

    public TextFile File { get; }

    /// <summary>Null where the campaign file holds the plan itself.</summary>
    public TextFile? PlanFile { get; }

    public string Method { get; }

    public string? Title { get; }

    public IReadOnlyList<CampaignStep> Steps { get; }

    /// <summary>Of all the runs together.</summary>
    public int Points { get; }

    /// <summary>Each condition's plan: its dotted keys, and their values as TOML.</summary>
    internal IReadOnlyList<Dictionary<string, string>> Settings { get; }

    /// <summary>Throws <see cref="InputException"/> if the file, or the plan of any one run, is wrong.</summary>
    /// <param name="file">Its name is its path, beside which a named plan is sought.</param>
    /// <param name="rig">Null to check only what is wrong on any rig.</param>
    public static CampaignFile Read(TextFile file, RigFile? rig) =>
        new(file, name => TextFile.Read(Path.Combine(Path.GetDirectoryName(file.Name) ?? "", name)), plan => Plan.Read(plan, rig));

    /// <summary>The runs' bench time, with a soak for each and without prompts, and what a check of each plan warns of.</summary>
    public (double BenchTimeS, IReadOnlyList<Notice> Warnings) Outline()
    {
        PlanOutline[] outlines = Array.ConvertAll(_plans, plan => plan.Outline());
        return (
            Math.Round(Steps.Sum(step => outlines[step.Condition - 1].BenchTimeS)),
            [.. Steps.SelectMany(step => outlines[step.Condition - 1].Warnings, (step, warning) => (step.Step, Warning: warning)).GroupBy(each => each.Warning, each => each.Step)
                .Select(steps => steps.Key with { Message = $"{(steps.Count() == Steps.Count ? "Every step" : $"Step {string.Join(", ", steps)}")}: {steps.Key.Message}" })]);
    }

    private static Factor[] ReadFactors(CampaignValues table)
    {
        List<Factor> factors = [];
        foreach ((string name, CampaignValues owner, string key) in table.Leaves())
        {
            Place at = owner.Section.PlaceOf(key);
            object[] values = owner.Find(key) is IEnumerable<object> items ? [.. items] : [];
            Level[] levels = values.Length == 0 ? throw new InputException(at, $"{name} is not a list of levels.", $"Write {name} = [\"first\", \"second\"], or put a single value in the plan.")
                : values.Any(value => value is TomlTable) ? [.. owner.Tables(key).Select(level => Level.Of(level.AsSettings()))]
                : Array.ConvertAll(values, value => new Level(CampaignValues.Write(name, value, at).Trim('"'), CampaignValues.Settings(name, value, at)));
            if (levels.GroupBy(level => level.Label.Replace(" ", "")).FirstOrDefault(same => same.Count() > 1) is { } twice)
            {
                throw new InputException(at, $"{name} lists {twice.First().Label} twice.", "Remove one. To measure a level again, use repeats or remounts.");
            }
            var factor = new Factor(name, levels);
            if (factor.Keys.FirstOrDefault(each => factors.Exists(earlier => earlier.Keys.Contains(each))) is string shared)
            {
                throw new InputException(at, $"{name} sets {shared}, which another factor sets too.", "Remove one of them.");
            }
            factors.Add(factor);
        }
        return [.. factors];
    }

    /// <summary>Every combination of levels. The last factor changes fastest.</summary>
    private static Condition[] Conditions(Setting[] plan, Factor[] factors) => factors.Aggregate(
        new[] { new Condition([], plan.DistinctBy(setting => setting.Key).ToDictionary(setting => setting.Key)) },
        (earlier, factor) => [.. earlier.SelectMany(condition => factor.Levels.Select(level =>
            new Condition(new(condition.Levels) { [factor.Name] = level.Label }, new(condition.Settings)).Set(level.Settings)))]);

    private static void Apply(CampaignValues rule, Factor[] factors, Condition[] conditions)
    {
        rule.Section.Allow("when", "set");
        Setting[] when = rule.Table("when").AsSettings(), set = rule.Table("set").AsSettings();
        if (when.Length == 0 || set.Length == 0)
        {
            throw rule.Section.Error("when", "a rule needs both when and set.", "Write them as in when = { hardness = 90 } and set = { mass = \"40 g\" }.");
        }
        if (Array.Find(set, setting => factors.Any(factor => factor.Keys.Contains(setting.Key))) is Setting taken)
        {
            throw new InputException(taken.At, $"this rule sets {taken.Key}, which is a factor.", "Remove it from the rule, or from [factors].");
        }
        Condition[] matching = Array.FindAll(conditions, condition => when.All(wanted => condition.Settings.Values.Any(wanted.Is)));
        if (matching.Length == 0)
        {
            throw new InputException(when[0].At, "no run meets this rule's when.", "Write each level just as [factors] does.");
        }
        Array.ForEach(matching, condition => condition.Set(set));
    }

    private sealed record Level(string Label, Setting[] Settings)
    {
        public static Level Of(Setting[] settings) => new(string.Join(", ", settings.Select(setting => setting.Shown)), settings);
    }

    private sealed record Factor(string Name, Level[] Levels)
    {
        public IEnumerable<string> Keys => Levels.SelectMany(level => level.Settings).Select(setting => setting.Key).Distinct();
    }

    private sealed record Condition(Dictionary<string, string> Levels, Dictionary<string, Setting> Settings)
    {
        public Condition Set(Setting[] settings)
        {
            Array.ForEach(settings, setting => Settings[setting.Key] = setting);
            return this;
        }
    }
}
