using System.Text;
using EdgeRig.Analysis.ORings.FiniteElement;

namespace EdgeRig.Benchmarks;

/// <summary>How finely CalculiX models a ring. Stiffnesses are in units of Young's modulus and the cord's diameter.</summary>
/// <param name="Divisions">Elements along each eighth of the cord's surface.</param>
/// <param name="Bulk">CalculiX has no mixed element, so a soft bulk modulus is what keeps it quick and free of locking.</param>
internal sealed record CalculixSettings(int Divisions, int Layers, double Bulk, int Increments, double Penalty = 2000, double StickSlope = 30)
{
    public int Elements => Divisions * (2 * Divisions + 4 * Layers);

    public override string ToString() => $"{Elements} elements, K = {Bulk} E, {Increments} increments";
}

/// <summary>Half of an unrestrained ring's section as a CalculiX input file, with a modulus and a cord diameter of 1.</summary>
/// <remarks>CAX4R with node-to-face contact reached 1 % several times sooner than CAX8R or face-to-face contact did; CAX4 locks.</remarks>
internal sealed class CalculixDeck
{
    private readonly Dictionary<(double X, double Y), int> _nodes = [];
    private readonly List<int[]> _elements = [];
    private readonly List<int> _rim = [];   // the elements on the surface, anticlockwise
    private readonly StringBuilder _text = new();
    private readonly double _meanRadius;

    public CalculixDeck(ContactRequest request, CalculixSettings settings)
    {
        _meanRadius = (request.InnerDiameterM / request.CordDiameterM + 1) / 2;
        int n = settings.Divisions;
        MeshSection(n, settings.Layers);
        Lines("*NODE", _nodes.Select(node => $"{node.Value},{_meanRadius + node.Key.X:F9},{node.Key.Y:F9}"));
        Lines("*ELEMENT,TYPE=CAX4R,ELSET=RING", _elements.Select((nodes, e) => $"{e + 1},{string.Join(',', nodes)}"));
        Lines("*NSET,NSET=MIRROR", _nodes.Where(node => node.Key.Y == 0).Select(node => $"{node.Value},"));
        Lines("*MATERIAL,NAME=RUBBER", ["*HYPERELASTIC,NEO HOOKE", $"{1 / 6.0:F9},{2 / settings.Bulk:F9}", "*MATERIAL,NAME=HELD", "*ELASTIC", "1.,0."]);
        Lines("*SURFACE INTERACTION,NAME=TOUCH", ["*SURFACE BEHAVIOR,PRESSURE-OVERCLOSURE=LINEAR", $"{settings.Penalty:F1},1e-4"]);
        if (request.Friction > 0)
        {
            Lines("*FRICTION", [$"{request.Friction:F6},{settings.StickSlope:F1}"]);
        }

        bool radial = request.Loading == SectionLoading.Radial;
        if (radial)
        {
            Wall(0, (0.5, 0.6), (-0.1, 0.8), face: 4, _rim.Take((3 * n + 1) / 2));
            Wall(1, (-0.6, -0.5), (-0.1, 0.8), face: 2, _rim.TakeLast((3 * n + 1) / 2));
        }
        else
        {
            Wall(0, (-0.9, 1.3), (0.5, 0.6), face: 1, _rim.Skip(n / 2).SkipLast(n / 2));
        }
        Lines("*SOLID SECTION,ELSET=RING,MATERIAL=RUBBER", ["*SOLID SECTION,ELSET=WALLS,MATERIAL=HELD"]);
        Lines("*STEP,NLGEOM,INC=1000", ["*STATIC", $"{1.0 / settings.Increments:F6},1.,1e-5,{1.0 / settings.Increments:F6}", "*BOUNDARY", "MIRROR,2,2"]);
        _text.AppendLine(radial ? $"WALL0,1,1,{-request.Squeeze:F6}\nWALL0,2,2\nWALL1,1,2" : $"WALL0,2,2,{-request.Squeeze / 2:F6}\nWALL0,1,1");
        Lines("*NODE PRINT,NSET=WALL0,TOTALS=ONLY,FREQUENCY=9999", ["RF", "*CONTACT FILE,FREQUENCY=9999", "CSTR", "*EL FILE,FREQUENCY=9999", "S", "*END STEP"]);
    }

    public string Text => _text.ToString();

    public double MeanCircumference => 2 * Math.PI * _meanRadius;

    public IEnumerable<int> SurfaceNodes => _rim.SelectMany(element => _elements[element - 1][1..3]);

    /// <summary>A rounded block in the middle, and layers round it that thin towards the surface.</summary>
    private void MeshSection(int n, int layers)
    {
        static (double X, double Y) Core(double u, double v) => (0.27 * u * (1 - 0.15 * v * v), 0.27 * v * (1 - 0.15 * u * u));

        (double, double) Shell(int layer, int step)
        {
            double eighths = (double)step / n, depth = (double)layer / layers, blend = depth * (1.3 - 0.3 * depth);
            (double x, double y) = eighths <= 1 ? Core(1, eighths) : eighths <= 3 ? Core(2 - eighths, 1) : Core(-1, 4 - eighths);
            return (double.Lerp(x, 0.5 * double.CosPi(eighths / 4), blend), double.Lerp(y, 0.5 * double.SinPi(eighths / 4), blend));
        }

        Grid(2 * n, n, (i, j) => Core((double)i / n - 1, (double)j / n));
        int core = _elements.Count;
        Grid(layers, 4 * n, Shell);
        _rim.AddRange(Enumerable.Range(1, 4 * n).Select(step => core + step * layers));
    }

    private void Grid(int columns, int rows, Func<int, int, (double X, double Y)> place)
    {
        int Node(int i, int j)
        {
            (double x, double y) = place(i, j);
            var key = (Math.Round(x, 9), Math.Round(y, 9));
            _nodes.TryAdd(key, _nodes.Count + 1);
            return _nodes[key];
        }

        for (int j = 0; j < rows; j++)
        {
            for (int i = 0; i < columns; i++)
            {
                _elements.Add([Node(i, j), Node(i + 1, j), Node(i + 1, j + 1), Node(i, j + 1)]);
            }
        }
    }

    /// <summary>One element with every node prescribed.</summary>
    private void Wall(int index, (double From, double To) x, (double From, double To) y, int face, IEnumerable<int> facing)
    {
        int first = _nodes.Count + 4 * index + 1, element = _elements.Count + index + 1;
        (double X, double Y)[] corners = [(x.From, y.From), (x.To, y.From), (x.To, y.To), (x.From, y.To)];
        Lines($"*NODE,NSET=WALL{index}", corners.Select((corner, i) => $"{first + i},{_meanRadius + corner.X:F9},{corner.Y:F9}"));
        Lines("*ELEMENT,TYPE=CAX4,ELSET=WALLS", [$"{element},{string.Join(',', Enumerable.Range(first, 4))}"]);
        Lines($"*SURFACE,NAME=MASTER{index}", [$"{element},S{face}"]);
        Lines($"*SURFACE,NAME=SLAVE{index}", facing.Select(e => $"{e},S2"));
        Lines("*CONTACT PAIR,INTERACTION=TOUCH,TYPE=NODE TO SURFACE", [$"SLAVE{index},MASTER{index}"]);
    }

    private void Lines(string card, IEnumerable<string> lines) => _text.AppendLine(card).AppendJoin('\n', lines).AppendLine();
}
