using System.Numerics;
using EdgeRig.Analysis.GasBearings;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeRig.Analysis.Rotors;

/// <summary>A reduced film as differential equations: z' = -Rates z - R r', with the force -K r + Forces z on a shaft at r in the bore.</summary>
internal sealed class FilmStates
{
    private readonly Lazy<List<Complex>> _poles;

    public FilmStates(FilmImpedance impedance)
    {
        Impedance = impedance;
        Rates = Matrix<double>.Build.Dense(impedance.States, impedance.States, impedance.Lag).Inverse().ToRowArrays();
        Forces = new Planar[impedance.States];
        for (int row = 0; row < Forces.Length; row++)
        {
            for (int column = 0; column < Forces.Length; column++)
            {
                Forces[column] += Rates[row][column] * impedance.Force(row);
            }
        }
        _poles = new(() => Spectrum.Of(Array.ConvertAll(Rates, row => Array.ConvertAll(row, rate => -rate))));
    }

    public FilmImpedance Impedance { get; }

    public double[][] Rates { get; }

    public Planar[] Forces { get; }

    /// <summary>Whether a root is only the film draining, much as it would round a shaft held still. Such a root is always stable.</summary>
    public bool IsOwnMode(Complex root) => _poles.Value.Exists(pole => Complex.Abs(root - pole) < -0.05 * pole.Real);
}
