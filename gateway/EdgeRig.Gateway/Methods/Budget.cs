using System.Numerics;
using EdgeRig.Gateway.Rigs;
using EdgeRig.Protocol.Messages;

namespace EdgeRig.Gateway.Methods;

/// <summary>The uncertainty of one complex stiffness, source by source (GUM 5.1).</summary>
internal sealed class Budget(double hertz)
{
    private readonly List<BudgetLine> _lines = [];

    private double Omega => Math.Tau * hertz;

    /// <summary>An error that all the points of a run share.</summary>
    /// <param name="shiftNPerM">What one standard uncertainty of it does to the stiffness.</param>
    public void Common(string source, Complex shiftNPerM) => Add(source, shiftNPerM.Real, shiftNPerM.Imaginary, isCommon: true);

    /// <summary>A channel's gain and phase.</summary>
    /// <param name="sensitivityNPerM">The change of stiffness for a relative change of that channel's phasor.</param>
    public void Channel(Channel channel, Complex sensitivityNPerM)
    {
        Common($"{channel.Role} gain", sensitivityNPerM * channel.GainU);
        Common($"{channel.Role} phase", sensitivityNPerM * Complex.ImaginaryOne * channel.PhaseUAt(hertz));
    }

    /// <summary>An error that is new at each point, and as likely in any direction.</summary>
    public void Random(string source, double sizeNPerM) => Add(source, sizeNPerM, sizeNPerM, isCommon: false);

    public T Fill<T>(T point)
        where T : SweepPoint => (T)(point with
        {
            StiffnessUNPerM = Findings.Combined(_lines.Select(line => line.StiffnessUNPerM)),
            DampingUNsPerM = Findings.Combined(_lines.Select(line => line.DampingUNsPerM)),
            StiffnessCommonUNPerM = Findings.Combined(_lines.Where(line => line.Common).Select(line => line.StiffnessUNPerM)),
            DampingCommonUNsPerM = Findings.Combined(_lines.Where(line => line.Common).Select(line => line.DampingUNsPerM)),
            Budget = _lines,
        });

    private void Add(string source, double realNPerM, double imaginaryNPerM, bool isCommon)
    {
        if (realNPerM != 0 || imaginaryNPerM != 0)
        {
            _lines.Add(new BudgetLine(source, realNPerM, imaginaryNPerM / Omega, isCommon));
        }
    }
}
