using System.Diagnostics;

namespace EdgeRig.Cli.Jobs;

/// <summary>Progress on stderr: a bar on a terminal, and a line every two seconds in a log. Quick work shows none.</summary>
internal sealed class ProgressLine(string title) : IDisposable
{
    private const int BarCells = 24;

    private readonly long _start = Stopwatch.GetTimestamp();
    private readonly Lock _gate = new();
    private double _nextAtS = 0.5;
    private int _drawn;

    public double ElapsedS => Stopwatch.GetElapsedTime(_start).TotalSeconds;

    /// <param name="total">0 when it is not known.</param>
    public void Report(long done, long total)
    {
        lock (_gate)
        {
            double elapsedS = ElapsedS;
            if (elapsedS < _nextAtS)
            {
                return;
            }
            string count = total > 0 && done > 0 ? $"{done} of {total}, {Math.Max(0, elapsedS * (total - done) / done):0} s left" : $"{done} done";
            if (Console.IsErrorRedirected)
            {
                _nextAtS = elapsedS + 2;
                Console.Error.WriteLine($"{title}: {count}");
                return;
            }
            _nextAtS = elapsedS + 0.1;
            string bar = total > 0 ? new string('█', (int)Math.Clamp(BarCells * done / total, 0, BarCells)).PadRight(BarCells, '░') : "";
            string line = $"{title} {bar} {count}";
            Console.Error.Write($"\r{line.PadRight(_drawn)}");
            _drawn = line.Length;
        }
    }

    public void Clear()
    {
        lock (_gate)
        {
            if (_drawn > 0)
            {
                Console.Error.Write($"\r{new string(' ', _drawn)}\r");
                _drawn = 0;
            }
        }
    }

    public void Dispose() => Clear();
}
