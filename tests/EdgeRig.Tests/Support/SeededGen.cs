using CsCheck;

namespace EdgeRig.Tests.Support;

public static class SeededGen
{
    /// <summary>Makes the same draws on every run. CsCheck's own seed fixes only the first.</summary>
    public static Gen<T> Seeded<T>(this Gen<T> generator) => new Fixed<T>(generator);

    private sealed class Fixed<T>(Gen<T> generator) : Gen<T>
    {
        private readonly PCG _random = new(stream: 1, seed: 7);

        public override T Generate(PCG pcg, Size min, out Size size)
        {
            lock (_random)
            {
                return generator.Generate(_random, min, out size);
            }
        }
    }
}
