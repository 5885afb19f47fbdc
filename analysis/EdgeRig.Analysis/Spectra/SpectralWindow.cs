namespace EdgeRig.Analysis.Spectra;

/// <summary>A periodic window that is a sum of cosines, as in Harris (1978).</summary>
public sealed class SpectralWindow
{
    public static readonly SpectralWindow Hann = new("hann", 0.5, 0.5);
    public static readonly SpectralWindow Rectangular = new("rectangular", 1);

    public static readonly IReadOnlyList<SpectralWindow> All =
    [
        Hann,
        new("hamming", 0.54, 0.46),
        new("blackman", 0.42, 0.5, 0.08),
        new("flattop", 0.21557895, 0.41663158, 0.277263158, 0.083578947, 0.006947368),
        Rectangular,
    ];

    private readonly double[] _terms;

    private SpectralWindow(string name, params double[] terms) => (Name, _terms) = (name, terms);

    public string Name { get; }

    internal double[] Weights(int length)
    {
        var weights = new double[length];
        for (int i = 0; i < length; i++)
        {
            for (int k = 0; k < _terms.Length; k++)
            {
                weights[i] += (k % 2 == 0 ? 1 : -1) * _terms[k] * Math.Cos(Math.Tau * k * i / length);
            }
        }
        return weights;
    }
}
