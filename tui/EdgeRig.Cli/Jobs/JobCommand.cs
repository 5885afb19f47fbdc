using System.CommandLine;
using System.Text;
using System.Text.Json.Nodes;
using EdgeRig.Analysis;
using EdgeRig.Cli.Shell;
using EdgeRig.Inputs;
using EdgeRig.Jobs;
using EdgeRig.Jobs.Fields;

namespace EdgeRig.Cli.Jobs;

/// <summary>One job as a command: a flag for each input and for each file that it can write.</summary>
internal sealed class JobCommand
{
    private readonly Job _job;
    private readonly List<InputFlag> _flags = [];
    private readonly List<FileFlag> _files = [];
    private readonly Option<string> _inputs = new("--inputs")
    {
        Description = "Read the inputs from JSON in SI (- for stdin), or from TOML with units. Flags overrule the file.",
        HelpName = "FILE",
    };

    private JobCommand(Job job) => _job = job;

    public static Command For(Job job, string verb)
    {
        var self = new JobCommand(job);
        var command = new Command(verb, $"{job.Summary}\n\n{job.Remarks}".TrimEnd());
        self.AddFlags(command, job.Inputs, parent: null);
        command.Add(self._inputs);
        foreach (JobFile file in job.Files)
        {
            var option = new Option<string>($"--{file.Flag}") { Description = file.Help, HelpName = $"FILE{file.Extension}" };
            self._files.Add(new FileFlag(file, option));
            command.Add(option);
        }
        return command.Does(self.RunAsync);
    }

    private void AddFlags(Command command, IReadOnlyList<Field> fields, InputFlag? parent)
    {
        foreach (Field field in fields)
        {
            string name = parent is null ? $"--{field.Flag}" : $"{parent.Option.Name}.{field.Flag}";
            Option option = field.IsSwitch ? new Option<bool?>(name)
                : field.IsList ? new Option<string[]>(name) { AllowMultipleArgumentsPerToken = true, Arity = ArgumentArity.OneOrMore, HelpName = FieldHelp.Placeholder(field) }
                : new Option<string>(name) { HelpName = FieldHelp.Placeholder(field) };
            option.Description = FieldHelp.Describe(field, inJson: false);
            var flag = new InputFlag(field, option, parent);
            _flags.Add(flag);
            command.Add(option);
            AddFlags(command, field.Parts, flag);
        }
    }

    private Task<int> RunAsync(Invocation call)
    {
        (JsonObject inputs, JsonNode? id) = call.Get(_inputs) is string path ? InputsFile.Read(_job, path) : ([], null);
        foreach (InputFlag flag in _flags)
        {
            flag.CopyInto(inputs, call);
        }
        List<FileFlag> wanted = _files.FindAll(file => file.IsWanted(call));

        using var progress = new ProgressLine(_job.Name);
        var host = new JobHost { AllowsFiles = true, Cores = Environment.ProcessorCount, Progress = progress.Report };
        JobAnswer answer = JobRequest.For(_job.Name, inputs, id).Answer(host, call.Interrupted);
        answer = answer.Error is null && wanted.Count > 0 ? WriteFiles(answer, wanted, call) : answer;
        progress.Clear();
        return Task.FromResult(Print(answer, call));
    }

    private static JobAnswer WriteFiles(JobAnswer answer, List<FileFlag> wanted, Invocation call)
    {
        try
        {
            foreach (FileFlag file in wanted)
            {
                string text = answer.Files?.GetValueOrDefault(file.File.Flag)?.Invoke()
                    ?? throw new InputException(null, $"These inputs give nothing for {file.Option.Name} to write.", "Remove it, or see --help for when it applies.");
                UserFile.WriteAsync(call.Required(file.Option), stream => stream.WriteAsync(Encoding.UTF8.GetBytes(text)).AsTask()).GetAwaiter().GetResult();
            }
            return answer;
        }
        catch (Exception error)
        {
            return new JobAnswer(answer.Id, answer.Job) { Error = JobRequest.Explain(error) };
        }
    }

    private int Print(JobAnswer answer, Invocation call)
    {
        if (call.WantsJson)
        {
            Console.Out.WriteLine(answer.ToJson(indented: true));
        }
        else if (answer.Outputs is JsonObject outputs)
        {
            Console.Out.Write(Invocation.Printable(OutputText.Of(_job, outputs)));
        }
        foreach (ModelWarning warning in answer.Warnings)
        {
            Invocation.Log($"Warning: {warning.Message}");
        }
        if (answer.Error is not JobError error)
        {
            return ExitCode.Done;
        }
        InputFlag? blamed = _flags.Find(flag => flag.Key == error.Key);
        Invocation.Log(blamed is null ? error.Message : $"{blamed.Option.Name}: {error.Message}");
        return error.Code == JobError.BadInput ? ExitCode.BadInput : ExitCode.Failed;
    }

    private sealed record InputFlag(Field Field, Option Option, InputFlag? Parent)
    {
        public string Key => Parent is null ? Field.Key : $"{Parent.Key}.{Field.Key}";

        public void CopyInto(JsonObject inputs, Invocation call)
        {
            JsonNode? value = Option switch
            {
                Option<string> one when call.Get(one) is string text => TypedText.FromFlag(Field, Option.Name, new[] { text }),
                Option<string[]> list when call.Get(list) is [_, ..] texts => TypedText.FromFlag(Field, Option.Name, texts),
                Option<bool?> onOrOff => call.Get(onOrOff),
                _ => null,
            };
            if (value is not null)
            {
                Owner(inputs)[Field.Key] = value;
            }
        }

        private JsonObject Owner(JsonObject inputs)
        {
            if (Parent is null)
            {
                return inputs;
            }
            JsonObject outer = Parent.Owner(inputs);
            if (outer[Parent.Field.Key] is not JsonObject owner)
            {
                outer[Parent.Field.Key] = owner = [];
            }
            return owner;
        }
    }

    private sealed record FileFlag(JobFile File, Option<string> Option)
    {
        public bool IsWanted(Invocation call) => call.Get(Option) switch
        {
            null => false,
            string path when Path.HasExtension(path) && !path.EndsWith(File.Extension, StringComparison.OrdinalIgnoreCase) => throw new InputException(
                null, $"{Option.Name} writes {File.Extension} files only.", $"Write {Option.Name} {Path.ChangeExtension(path, File.Extension)}."),
            _ => true,
        };
    }
}
