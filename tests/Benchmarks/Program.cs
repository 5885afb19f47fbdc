using EdgeRig.Benchmarks;

// Name some benchmarks on the command line, or none for all.
var benchmarks = typeof(IBenchmark).Assembly.GetTypes()
    .Where(type => type.IsClass && type.IsAssignableTo(typeof(IBenchmark)))
    .Select(Activator.CreateInstance).OfType<IBenchmark>().ToDictionary(benchmark => benchmark.Name);

if (args.FirstOrDefault(name => !benchmarks.ContainsKey(name)) is string unknown)
{
    Console.Error.WriteLine($"{unknown} is not a benchmark. Name any of: {string.Join(", ", benchmarks.Keys)}.");
    return 2;
}
foreach (string name in args.Length > 0 ? args : [.. benchmarks.Keys])
{
    Console.WriteLine($"== {name}");
    await benchmarks[name].RunAsync();
}
return 0;
