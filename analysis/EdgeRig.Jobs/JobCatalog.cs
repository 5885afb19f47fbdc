using EdgeRig.Inputs;

namespace EdgeRig.Jobs;

/// <summary>The jobs whose names share a first word, which is their command.</summary>
public sealed class JobFamily
{
    private readonly Lazy<Job[]> _jobs;

    internal JobFamily(string name, string summary, Func<Job[]> jobs) => (Name, Summary, _jobs) = (name, summary, new(jobs));

    public string Name { get; }

    public string Summary { get; }

    /// <summary>Made on first use, so that a command pays only for the family that it names.</summary>
    public IReadOnlyList<Job> Jobs => _jobs.Value;
}

/// <summary>Every job. To add one, write its class and name it here.</summary>
public static class JobCatalog
{
    public static IReadOnlyList<JobFamily> Families { get; } = new JobFamily[]
    {
        new("oring", "O-ring stiffness, damping and contact stress, from published models or finite elements.", () =>
            [new ORings.PredictJob(), new ORings.ContactJob(), new ORings.ResonantJob(), new ORings.ModulusJob()]),
        new("sfd", "Squeeze-film dampers with a central groove: forces, response, and coefficients from a test.", () =>
            [new Dampers.CoefficientsJob(), new Dampers.UnbalanceJob(), new Dampers.SweepJob(), new Dampers.RotorResponseJob(), new Dampers.IdentifyJob()]),
        new("gas", "Gas journal bearings, with or without a vibrating bore: load, coefficients, whirl and orbits.", () =>
            [new GasBearings.StaticJob(), new GasBearings.CoefficientsJob(), new GasBearings.LevitationJob(), new GasBearings.ThresholdJob(), new GasBearings.OrbitJob()]),
        new("rotor", "A rigid rotor on gas bearings and soft supports: stability, maps, and a search for rings.", () =>
            [new Rotors.StabilityJob(), new Rotors.MapJob(), new Rotors.SupportJob()]),
        new("fit", "Fit a model to measured points: arrays, a CSV or stored runs.", () =>
            [new Fits.PowerLawJob(), new Fits.SizeLawJob(), new Fits.ReducedOrderJob(), new Fits.ViscoelasticJob()]),
        new("doe", "Analyse a designed experiment.", () => [new Fits.EffectsJob()]),
    };

    public static IEnumerable<Job> All => Families.SelectMany(family => family.Jobs);

    /// <summary>The job of that name, or an error that suggests the nearest.</summary>
    public static Job Find(string name) =>
        TryFind(name) ?? throw new InputException(null, $"{Fields.JsonText.Shorten(name)} is not a job.", Spelling.Suggest(name, [.. All.Select(job => job.Name)]));

    public static Job? TryFind(string name)
    {
        foreach (JobFamily family in Families)
        {
            foreach (Job job in name.StartsWith(family.Name, StringComparison.Ordinal) ? family.Jobs : [])
            {
                if (job.Name == name)
                {
                    return job;
                }
            }
        }
        return null;
    }
}
