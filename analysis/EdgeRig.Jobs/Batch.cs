using System.Collections.Concurrent;

namespace EdgeRig.Jobs;

/// <summary>Every <paramref name="Count"/>th request, from the <paramref name="Number"/>th. Dealing them in turn spreads a sweep's slow corner over all shards.</summary>
public readonly record struct Shard(int Number, int Count)
{
    /// <summary>This shard's lines with their line numbers. Blank lines are not requests.</summary>
    public IEnumerable<(long LineNumber, string Text)> Of(TextReader lines)
    {
        long lineNumber = 0, requests = 0;
        while (lines.ReadLine() is string line)
        {
            lineNumber++;
            // Files joined by cat keep their byte-order marks.
            line = line.TrimStart('\uFEFF');
            if (!string.IsNullOrWhiteSpace(line) && requests++ % Count == Number - 1)
            {
                yield return (lineNumber, line);
            }
        }
    }
}

/// <summary>Answers a stream of requests on several cores, in their order, holding only a window of them.</summary>
public static class Batch
{
    private const int WindowPerWorker = 256;

    /// <param name="answered">Told of each answer once it is written: true when it is an error.</param>
    public static void Run(IEnumerable<(long LineNumber, string Text)> lines, TextWriter answers, JobHost host, int workers, Action<bool> answered, CancellationToken cancelled)
    {
        // Not disposed: after a cancel the reader may still be blocked on a pipe, and must find them usable.
        BlockingCollection<Line> toAnswer = [], toWrite = new(WindowPerWorker * workers);
        Task reading = OnOwnThread(() =>
        {
            try
            {
                foreach ((long number, string text) in lines)
                {
                    var line = new Line(number, text);
                    toWrite.Add(line, cancelled);
                    toAnswer.Add(line, cancelled);
                }
            }
            finally
            {
                toWrite.CompleteAdding();
                toAnswer.CompleteAdding();
            }
        });
        for (int worker = 0; worker < workers; worker++)
        {
            _ = OnOwnThread(() =>
            {
                foreach (Line line in toAnswer.GetConsumingEnumerable(cancelled))
                {
                    line.Answer(host, cancelled);
                }
            });
        }

        foreach (Line line in toWrite.GetConsumingEnumerable(cancelled))
        {
            Task<(string Json, bool Failed)> answer = line.Done.Task;
            if (!answer.IsCompleted)
            {
                answers.Flush();
                answer.Wait(cancelled);
            }
            cancelled.ThrowIfCancellationRequested();
            answers.WriteLine(answer.Result.Json);
            answered(answer.Result.Failed);
            if (toWrite.Count == 0)
            {
                answers.Flush();
            }
        }
        reading.GetAwaiter().GetResult();
    }

    private static Task OnOwnThread(Action work) => Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private sealed class Line(long number, string text)
    {
        public TaskCompletionSource<(string Json, bool Failed)> Done { get; } = new();

        public void Answer(JobHost host, CancellationToken cancelled)
        {
            JobAnswer answer = JobRequest.Parse(text).Answer(host, cancelled);
            if (answer is { Error: JobError error, Id: null })
            {
                answer = answer with { Error = error with { Message = $"Line {number}: {error.Message}" } };
            }
            Done.SetResult((answer.ToJson(), answer.Error is not null));
        }
    }
}
