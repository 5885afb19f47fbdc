using MathNet.Numerics.Distributions;

namespace EdgeRig.VirtualBench;

internal static class RandomDraws
{
    /// <summary>A generator for one purpose. A seeded <see cref="Random"/> will not do: its draws are related to each other, and to its neighbours'.</summary>
    public static Random Stream(int seed, int purpose) =>
        new MathNet.Numerics.Random.Xoshiro256StarStar((int)System.IO.Hashing.XxHash32.HashToUInt32(BitConverter.GetBytes(seed), purpose), threadSafe: false);

    /// <summary>Uniform between minus and plus the bound.</summary>
    public static double Within(this Random random, double bound) => bound * ((2 * random.NextDouble()) - 1);

    public static double Gaussian(this Random random) => Normal.Sample(random, 0, 1);
}
