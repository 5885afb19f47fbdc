using System.CommandLine;
using System.Text.Json.Nodes;
using EdgeRig.Cli.Shell;
using EdgeRig.Jobs;
using EdgeRig.Jobs.Fields;
using EdgeRig.Protocol;

namespace EdgeRig.Cli.Jobs;

/// <summary>A command for each family of jobs, and <c>jobs</c> and <c>batch</c>.</summary>
internal static class JobCommands
{
    /// <summary>Only what the command line names is built in full, so no other command pays for the jobs.</summary>
    public static IEnumerable<Command> All(string[] args)
    {
        bool IsNamed(string name) => Array.IndexOf(args, name) >= 0;
        foreach (JobFamily family in JobCatalog.Families)
        {
            var command = new Command(family.Name, family.Summary);
            foreach (Job job in IsNamed(family.Name) ? family.Jobs : [])
            {
                string verb = job.Name[(family.Name.Length + 1)..];
                command.Add(IsNamed(verb) ? JobCommand.For(job, verb) : new Command(verb, job.Summary));
            }
            yield return command;
        }
        var jobs = new Command("jobs", "List the analysis jobs, or print one's JSON Schema.");
        yield return IsNamed(jobs.Name) ? WithVerbs(jobs) : jobs;
        var batch = new Command("batch", "Answer a file of job requests, one a line, on every core.");
        yield return IsNamed(batch.Name) ? BatchCommand.Complete(batch) : batch;
    }

    private static Command WithVerbs(Command jobs)
    {
        jobs.Add(new Command("list", "List every job.").Does(call =>
        {
            call.Print(
                new JobList([.. JobCatalog.All.Select(job => new ListedJob(job.Name, job.Summary))]),
                () => TextTable.Print(["job", "what it gives"], JobCatalog.All.Select(job => new[] { job.Name, job.Summary })));
            return Task.FromResult(ExitCode.Done);
        }));

        var name = new Argument<string>("JOB") { Description = "Such as oring.predict." };
        jobs.Add(new Command("schema", "Print the JSON Schema of a job's inputs and outputs.") { name }.Does(call =>
        {
            JsonObject schema = JobSchema.Of(JobCatalog.Find(call.Required(name)));
            Console.Out.WriteLine(schema.ToJsonString(Json.Indented));
            return Task.FromResult(ExitCode.Done);
        }));
        return jobs;
    }

    private sealed record ListedJob(string Job, string Summary);

    private sealed record JobList(ListedJob[] Jobs) : Versioned;
}
