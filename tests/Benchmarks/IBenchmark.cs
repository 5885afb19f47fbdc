namespace EdgeRig.Benchmarks;

/// <summary>A benchmark prints its figures. Every class that implements this is found by its name.</summary>
internal interface IBenchmark
{
    string Name { get; }

    Task RunAsync();
}
