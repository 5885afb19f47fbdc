using EdgeRig.Analysis.GasBearings;
using EdgeRig.Analysis.GasBearings.Numerics;

namespace EdgeRig.Analysis.Rotors;

/// <summary>Steps a shaft and its film through time together, by Crank-Nicolson, in the solver's units.</summary>
/// <remarks>
/// A film with harmonics is stepped in its mean, and its cycle is solved anew at each step. A film with none follows the bore through every cycle.
/// The trapezoidal rule neither adds nor removes energy. Any damping of a scheme's own would swamp a growth rate of 0.001 per second.
/// </remarks>
internal sealed class ShaftMotion
{
    private readonly FilmSolver _solver;
    private readonly Film _film;
    private readonly Anderson _mixer;
    private readonly double _mass;
    private readonly Func<double, Planar> _applied;
    private readonly bool _marches;

    // The gas, with the shaft's place in the lanes after it: the unknowns of a step.
    private readonly double[] _unknowns, _correction, _inflow, _source;
    private readonly double[][] _history;
    private Planar _velocity, _acceleration;
    private double _factoredFor, _lastStep;
    private int _evenSteps, _steps;

    /// <param name="applied">The load and the unbalance at a time.</param>
    public ShaftMotion(FilmSolver solver, double mass, Func<double, Planar> applied)
    {
        (_solver, _film, _mass, _applied) = (solver, solver.Film, mass, applied);
        _marches = _film.Harmonics == 0 && _film.Bore.Vibrates;
        int length = _film.Gas.Length + Lanes.Count;
        (_unknowns, _correction, _mixer) = (new double[length], new double[length], new Anderson(length));
        (_inflow, _source) = (new double[_film.Grid.Size], new double[_film.Grid.Size]);
        _film.Gas.CopyTo(_unknowns, 0);
        (_unknowns[^2], _unknowns[^1]) = (_film.Shaft.X, _film.Shaft.Y);
        _history = [[.. _unknowns], [.. _unknowns], [.. _unknowns]];
        _film.Inflow(_film.Shaft, _correction);
        Array.Copy(_correction, _inflow, _inflow.Length);
        _acceleration = 1 / mass * (_film.Force() + applied(0));
    }

    public double Time { get; private set; }

    public Planar Place => PlaceIn(_history[0]);

    public bool HasTouched { get; private set; }

    /// <summary>Goes on for a time, or until contact.</summary>
    public void Advance(double step)
    {
        if (_steps++ > 0 || _marches)
        {
            Halve(step, implicitShare: 0.5, depth: 0);
            return;
        }
        // The start jolts motions that are far faster than a step, and the trapezoidal rule would keep them ringing. Backward Euler damps them.
        for (int part = 0; part < 8; part++)
        {
            Halve(step / 8, implicitShare: 1, depth: 0);
        }
    }

    private static Planar PlaceIn(double[] unknowns) => new(unknowns[^2], unknowns[^1]);

    private void Halve(double step, double implicitShare, int depth)
    {
        if (HasTouched || TryStep(step, implicitShare))
        {
            return;
        }
        _factoredFor = 0;
        Halve(step / 2, implicitShare, depth < 14 ? depth + 1 : throw FilmSolver.Failed("a step of the orbit"));
        Halve(step / 2, implicitShare, depth + 1);
    }

    private bool TryStep(double step, double implicitShare)
    {
        (double rate, double carried) = (1 / (implicitShare * step), (1 - implicitShare) / implicitShare);
        (double[] areas, Planar from, Planar applied) = (_film.Grid.Areas, Place, _applied(Time + step));
        Array.Clear(_source);
        Lanes.AddWeighted(_source, 0, rate, areas, _history[0], 0);
        Lanes.AddScaled(_source, carried, _inflow);
        _film.Stroke = _marches ? Math.Cos(_film.Bore.SqueezeNumber * (Time + step)) : 0;
        double tolerance = 1e-13 + (1e-5 * Predict(step));

        _mixer.Restart();
        for (int iteration = 0; iteration < 40 && Adopt(from); iteration++)
        {
            if (rate != _factoredFor || iteration % 8 == 7 || (_marches && iteration == 0 && _solver.FactorsCheaply))
            {
                Refresh(rate);
            }
            _film.Inflow(_film.Shaft, _correction);
            Lanes.AddWeighted(_correction, 0, -rate, areas, _film.Gas, 0);
            Lanes.AddScaled(_correction, 1, _source);
            _solver.Precondition(_correction);
            Lanes.AddScaled(_film.Gas, 1, _correction);

            Planar velocity = (rate * (_film.Shaft - from)) - (carried * _velocity), acceleration = (rate * (velocity - _velocity)) - (carried * _acceleration);
            (PlanarMatrix k, double inertia) = (_solver.Stiffness, _mass * rate * rate);
            Planar move = (k with { Xx = k.Xx + inertia, Yy = k.Yy + inertia }).Solve(_film.Force() + applied - (_mass * acceleration));
            if (!_marches)
            {
                Lanes.AddScaled(_correction, move.X, _solver.Responses[0]);
                Lanes.AddScaled(_correction, move.Y, _solver.Responses[1]);
            }
            (_correction[^2], _correction[^1]) = (move.X, move.Y);
            if (Lanes.Largest(_correction) < tolerance)
            {
                Lanes.AddScaled(_unknowns, 1, _correction);
                Accept(step, rate, velocity + (rate * move), acceleration + (rate * rate * move));
                return true;
            }
            _mixer.Advance(_unknowns, _correction);
        }
        return false;
    }

    /// <summary>Extrapolates the last steps, and gives the size of the change that this one is expected to make.</summary>
    private double Predict(double step)
    {
        _evenSteps = step == _lastStep ? _evenSteps : 0;
        _history[0].CopyTo(_unknowns, 0);
        if (_evenSteps >= 2)
        {
            Lanes.Scale(_unknowns, 3);
            Lanes.AddScaled(_unknowns, -3, _history[1]);
            Lanes.AddScaled(_unknowns, 1, _history[2]);
        }
        return _marches ? _film.Bore.Swing * _film.Bore.SqueezeNumber * step : _lastStep == 0 ? 0 : (Place - PlaceIn(_history[1])).Length * step / _lastStep;
    }

    /// <summary>Puts the unknowns into the film, unless they have gone too far towards the wall for one step.</summary>
    private bool Adopt(Planar from)
    {
        (Planar to, Bore bore) = (PlaceIn(_unknowns), _film.Bore);
        Array.Copy(_unknowns, _film.Gas, _film.Gas.Length);
        _film.Shaft = to;
        return bore.CentredGap - to.Length > 2 * (to - from).Length || bore.Gap(to) > 0.6 * bore.Gap(from);
    }

    private void Refresh(double rate)
    {
        // Within a step of the march, the shaft's inertia is so much stiffer than the film that it steers the iteration alone.
        if (_marches)
        {
            _solver.Factor(rate);
        }
        else
        {
            _solver.Respond(rate, roughly: true);
        }
        _factoredFor = rate;
        _mixer.Restart();
    }

    private void Accept(double step, double rate, Planar velocity, Planar acceleration)
    {
        (_history[0], _history[1], _history[2]) = (_history[2], _history[0], _history[1]);
        _unknowns.CopyTo(_history[0], 0);
        Array.Clear(_inflow);
        Lanes.AddWeighted(_inflow, 0, rate, _film.Grid.Areas, _unknowns, 0);
        Lanes.AddScaled(_inflow, -1, _source);
        (_velocity, _acceleration, Time, _lastStep, _evenSteps) = (velocity, acceleration, Time + step, step, _evenSteps + 1);
        HasTouched = !_film.Bore.Clears(Place, GasBearing.ContactRatio);
    }
}
