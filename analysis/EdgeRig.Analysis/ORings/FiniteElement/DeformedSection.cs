namespace EdgeRig.Analysis.ORings.FiniteElement;

/// <summary>Mirrors a solved half or quadrant into the whole section, measures it and restores its units.</summary>
internal sealed class DeformedSection(Gland gland, SectionState state)
{
    private const int OutlinePointsPerEdge = 8;

    private readonly double _cordM = gland.Request.CordDiameterM, _modulusPa = gland.Request.ModulusPa;

    // The signs of x and y in each mirror image, anticlockwise.
    private readonly int[][] _images = gland.IsPlane ? [[1, 1], [-1, 1], [-1, -1], [1, -1]] : [[1, 1], [1, -1]];

    public ContactSolution Measure()
    {
        List<RimNode> rim = Rim();
        var patches = Array.ConvertAll(gland.Walls, wall => new ContactPatch(rim, wall, gland));
        var walls = new WallContact[patches.Length];
        double peak = 0, lateralPeak = 0;
        for (int w = 0; w < walls.Length; w++)
        {
            Wall wall = gland.Walls[w];
            ContactPatch patch = patches[w];
            var pressure = new PressureSample[patch.Positions.Length];
            for (int i = 0; i < pressure.Length; i++)
            {
                pressure[i] = new PressureSample(patch.Positions[i] * _cordM, patch.Pressures[i] * _modulusPa);
            }
            walls[w] = new WallContact(wall.Side, wall.IsPrimary, wall.Sign * wall.End * _cordM, pressure);
            ref double greatest = ref wall.IsPrimary ? ref peak : ref lateralPeak;
            greatest = Math.Max(greatest, patch.Peak * _modulusPa);
        }

        double load = patches[0].Force * _modulusPa * _cordM;
        if (!double.IsFinite(peak + lateralPeak + load))
        {
            throw new ModelException("modulus_pa", "modulus_pa and cord_diameter_m are too large: the load overflows. Give them in Pa and m.");
        }

        SectionPoint[] outline = Outline(rim);
        double low = 0, high = 0;
        for (int i = 0; i < outline.Length; i++)
        {
            double along = gland.Walls[0].Axis == 0 ? outline[i].YM : outline[i].XM;
            (low, high) = i == 0 ? (along, along) : (Math.Min(low, along), Math.Max(high, along));
        }
        return new ContactSolution(peak, gland.Request.Restrained ? lateralPeak : null, patches[0].Width * _cordM, load,
            Math.Min(high - low, gland.Width * _cordM), walls, outline, MeshLines());
    }

    /// <summary>The surface nodes all round the section, anticlockwise from the x axis. The even ones are vertices.</summary>
    private List<RimNode> Rim()
    {
        List<RimNode> rim = [];
        int end = state.Surface.Length - 1;
        foreach (int[] signs in _images)
        {
            for (int k = 0; k < end; k++)
            {
                int i = signs[0] == signs[1] ? k : end - k, node = state.Mesh.Surface[i];
                SurfaceNode contact = state.Surface[i];
                WallSide? side = contact.Wall is Wall wall ? (WallSide)(wall.Axis + (wall.Sign == signs[wall.Axis] ? 0 : 2)) : null;
                double force = k == 0 ? 2 * contact.Force : contact.Force;   // two images share this node
                rim.Add(new RimNode(signs[0] * state.Position(node, 0), signs[1] * state.Position(node, 1), side, force));
            }
        }
        return rim;
    }

    private SectionPoint[] Outline(List<RimNode> rim)
    {
        var outline = new SectionPoint[rim.Count / 2 * OutlinePointsPerEdge + 1];
        for (int i = 0; i < outline.Length - 1; i++)
        {
            int first = i / OutlinePointsPerEdge * 2;
            RimNode a = rim[first], middle = rim[first + 1], b = rim[(first + 2) % rim.Count];
            double t = (double)(i % OutlinePointsPerEdge) / OutlinePointsPerEdge;
            double na = (1 - t) * (1 - 2 * t), nm = 4 * t * (1 - t), nb = t * (2 * t - 1);
            outline[i] = new SectionPoint((na * a.X + nm * middle.X + nb * b.X) * _cordM, (na * a.Y + nm * middle.Y + nb * b.Y) * _cordM);
        }
        outline[^1] = outline[0];
        return outline;
    }

    private List<SectionPoint[]> MeshLines()
    {
        List<SectionPoint[]> lines = [];
        foreach (int[] signs in _images)
        {
            SectionPoint At(int node) => new(signs[0] * state.Position(node, 0) * _cordM, signs[1] * state.Position(node, 1) * _cordM);
            foreach (int[] edge in state.Mesh.Edges)
            {
                lines.Add([At(edge[0]), At(edge[1]), At(edge[2])]);
            }
        }
        return lines;
    }
}
