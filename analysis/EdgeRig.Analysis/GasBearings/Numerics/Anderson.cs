namespace EdgeRig.Analysis.GasBearings.Numerics;

/// <summary>Anderson's acceleration of x += correction(x). On a linear problem it converges as GMRES does.</summary>
internal sealed class Anderson(int length)
{
    private const int Depth = 12;

    // Orthonormal changes of the correction, and the changes of x + correction that went with them.
    private readonly List<(double[] Correction, double[] Next)> _changes = [];
    private readonly double[] _lastCorrection = new double[length], _lastNext = new double[length];
    private int _held = -1;

    public void Restart() => _held = -1;

    public void Advance(double[] x, double[] correction)
    {
        Lanes.AddScaled(x, 1, correction);
        _held = _held < 0 || _held == Depth || !Learn(x, correction) ? 0 : _held + 1;
        correction.CopyTo(_lastCorrection, 0);
        x.CopyTo(_lastNext, 0);
        for (int i = 0; i < _held; i++)
        {
            Lanes.AddScaled(x, -Lanes.Dot(_changes[i].Correction, correction), _changes[i].Next);
        }
    }

    private bool Learn(double[] next, double[] correction)
    {
        if (_changes.Count == _held)
        {
            _changes.Add((new double[length], new double[length]));
        }
        (double[] change, double[] nextChange) = _changes[_held];
        correction.CopyTo(change, 0);
        Lanes.AddScaled(change, -1, _lastCorrection);
        next.CopyTo(nextChange, 0);
        Lanes.AddScaled(nextChange, -1, _lastNext);
        double whole = Lanes.Dot(change, change);
        for (int i = 0; i < _held; i++)
        {
            double share = Lanes.Dot(_changes[i].Correction, change);
            Lanes.AddScaled(change, -share, _changes[i].Correction);
            Lanes.AddScaled(nextChange, -share, _changes[i].Next);
        }
        double fresh = Lanes.Dot(change, change);
        Lanes.Scale(change, 1 / Math.Sqrt(fresh));
        Lanes.Scale(nextChange, 1 / Math.Sqrt(fresh));
        return fresh > 1e-10 * whole;
    }
}
