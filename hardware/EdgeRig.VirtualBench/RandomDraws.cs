using MathNet.Numerics.Distributions;

namespace EdgeRig.VirtualBench;

internal static class RandomDraws
{
    /// <summary>A generator for one purpose. The seed is scrambled, because neighbouring seeds give <see cref="Random"/> related sequences.</summary>
    public static Random Stream(int seed, int purpose) =>
        new((int)(System.IO.Hashing.XxHash32.HashToUInt32(BitConverter.GetBytes(seed), purpose) >> 1));

    /// <summary>Uniform between minus and plus the bound.</summary>
    public static double Within(this Random random, double bound) => bound * ((2 * random.NextDouble()) - 1);

    public static double Gaussian(this Random random) => Normal.Sample(random, 0, 1);
}
