using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace EdgeRig.Analysis.ORings.FiniteElement;

/// <summary>Neo-Hookean Taylor-Hood triangles: quadratic displacement and a continuous linear pressure, which do not lock.</summary>
/// <remarks>
/// The energy is G/2 (I1 - 3) - G ln J + A/2 (J - 1)^2 + p (J - 1) - p^2 / 2K, per unsqueezed volume. The pressure p holds the volume only
/// on average; the small A stiffens the local modes that it cannot see. Integrals are per unit of the ring's mean circumference.
/// </remarks>
internal sealed class RubberElements
{
    /// <summary>An element's equations are Size rows of Stride numbers: the tangent, then minus the residual.</summary>
    public const int Size = 15, Stride = 16, Block = Size * Stride;

    private const double Shear = 1 / 3.0, Bulk = 1e4, Augmentation = 1;
    private const int Points = 6;

    // Each integration point stores dN/dx, dN/dy and N/r for the six nodes, then its weight.
    private const int PerPoint = 19;

    private readonly SectionMesh _mesh;
    private readonly double[] _geometry;

    public RubberElements(SectionMesh mesh, double curvature)
    {
        _mesh = mesh;
        _geometry = new double[mesh.Elements.Length * Points * PerPoint];
        for (int point = 0; point < mesh.Elements.Length * Points; point++)
        {
            Measure(mesh.Elements[point / Points], point % Points, curvature, _geometry.AsSpan(point * PerPoint, PerPoint));
        }
    }

    // The symmetric six-point rule of degree four.
    private static ReadOnlySpan<double> Xi => [0.445948490915965, 0.445948490915965, 0.108103018168070, 0.091576213509771, 0.091576213509771, 0.816847572980459];

    private static ReadOnlySpan<double> Eta => [0.445948490915965, 0.108103018168070, 0.445948490915965, 0.091576213509771, 0.816847572980459, 0.091576213509771];

    private static ReadOnlySpan<double> Weights => [0.223381589678011, 0.223381589678011, 0.223381589678011, 0.109951743655322, 0.109951743655322, 0.109951743655322];

    public static void Shape(double xi, double eta, Span<double> shape)
    {
        double rest = 1 - xi - eta;
        (shape[0], shape[1], shape[2]) = (rest * (2 * rest - 1), xi * (2 * xi - 1), eta * (2 * eta - 1));
        (shape[3], shape[4], shape[5]) = (4 * rest * xi, 4 * xi * eta, 4 * eta * rest);
    }

    /// <summary>Writes every element's Newton equations. False if an element is inside out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Linearise(double[] solution, double[] equations)
    {
        Array.Clear(equations);
        Span<double> local = stackalloc double[Size], work = stackalloc double[6 * Stride];
        for (int e = 0; e < _mesh.Elements.Length; e++)
        {
            int[] unknowns = _mesh.Unknowns[e];
            for (int i = 0; i < Size; i++)
            {
                local[i] = solution[unknowns[i]];
            }
            for (int q = 0; q < Points; q++)
            {
                if (!AddPoint(q, _geometry.AsSpan((e * Points + q) * PerPoint, PerPoint), local, work, equations.AsSpan(e * Block, Block)))
                {
                    return false;
                }
            }
        }
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool AddPoint(int q, ReadOnlySpan<double> geometry, ReadOnlySpan<double> local, Span<double> work, Span<double> equations)
    {
        ReadOnlySpan<double> dx = geometry[..6], dy = geometry.Slice(6, 6), overR = geometry.Slice(12, 6);
        double fxx = 1, fxy = 0, fyx = 0, fyy = 1, hoop = 1;
        for (int i = 0; i < 6; i++)
        {
            fxx += local[i] * dx[i];
            fxy += local[i] * dy[i];
            hoop += local[i] * overR[i];
            fyx += local[6 + i] * dx[i];
            fyy += local[6 + i] * dy[i];
        }
        double area = fxx * fyy - fxy * fyx, volume = area * hoop;
        if (!(area > 0 && hoop > 0))
        {
            return false;
        }

        ReadOnlySpan<double> linear = [1 - Xi[q] - Eta[q], Xi[q], Eta[q]];
        double pressure = linear[0] * local[12] + linear[1] * local[13] + linear[2] * local[14];
        double weight = geometry[18], shear = weight * Shear;
        double slope = weight * (pressure - Shear / volume + Augmentation * (volume - 1));   // d energy / dJ
        double curve = weight * (Shear / (volume * volume) + Augmentation);                  // and its derivative

        // The change of each stress (xx, xy, yx, yy, hoop) and of the volume equation with each unknown; minus its value in the last column.
        Span<double> xx = work[..Stride], xy = work.Slice(Stride, Stride), yx = work.Slice(2 * Stride, Stride);
        Span<double> yy = work.Slice(3 * Stride, Stride), tt = work.Slice(4 * Stride, Stride), vv = work.Slice(5 * Stride, Stride);
        double cxx = hoop * fyy, cxy = -hoop * fyx, cyx = -hoop * fxy, cyy = hoop * fxx;
        for (int i = 0; i < 6; i++)
        {
            double dArea = fyy * dx[i] - fyx * dy[i], dVolume = hoop * dArea + area * overR[i], dSlope = curve * dVolume;
            xx[i] = shear * dx[i] + dSlope * cxx + slope * overR[i] * fyy;
            xy[i] = shear * dy[i] + dSlope * cxy - slope * overR[i] * fyx;
            yx[i] = dSlope * cyx - slope * (overR[i] * fxy + hoop * dy[i]);
            yy[i] = dSlope * cyy + slope * (overR[i] * fxx + hoop * dx[i]);
            tt[i] = shear * overR[i] + dSlope * area + slope * dArea;
            vv[i] = weight * dVolume;

            dArea = fxx * dy[i] - fxy * dx[i];
            dSlope = curve * hoop * dArea;
            xx[6 + i] = dSlope * cxx + slope * hoop * dy[i];
            xy[6 + i] = dSlope * cxy - slope * hoop * dx[i];
            yx[6 + i] = shear * dx[i] + dSlope * cyx;
            yy[6 + i] = shear * dy[i] + dSlope * cyy;
            tt[6 + i] = dSlope * area + slope * dArea;
            vv[6 + i] = weight * hoop * dArea;
        }
        for (int i = 0; i < 3; i++)
        {
            double share = weight * linear[i];
            (xx[12 + i], xy[12 + i], yx[12 + i], yy[12 + i]) = (share * cxx, share * cxy, share * cyx, share * cyy);
            (tt[12 + i], vv[12 + i]) = (share * area, -share / Bulk);
        }
        (xx[Size], xy[Size]) = (-shear * fxx - slope * cxx, -shear * fxy - slope * cxy);
        (yx[Size], yy[Size]) = (-shear * fyx - slope * cyx, -shear * fyy - slope * cyy);
        (tt[Size], vv[Size]) = (-shear * hoop - slope * area, -weight * (volume - 1 - pressure / Bulk));

        Span<Vector256<double>> rows = MemoryMarshal.Cast<double, Vector256<double>>(equations), s = MemoryMarshal.Cast<double, Vector256<double>>(work);
        for (int k = 0; k < 4; k++)
        {
            Vector256<double> sxx = s[k], sxy = s[4 + k], syx = s[8 + k], syy = s[12 + k], stt = s[16 + k], svv = s[20 + k];
            for (int i = 0; i < 6; i++)
            {
                rows[4 * i + k] += sxx * dx[i] + sxy * dy[i] + stt * overR[i];
                rows[4 * (6 + i) + k] += syx * dx[i] + syy * dy[i];
            }
            for (int i = 0; i < 3; i++)
            {
                rows[4 * (12 + i) + k] += svv * linear[i];
            }
        }
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Measure(int[] nodes, int q, double curvature, Span<double> geometry)
    {
        double xi = Xi[q], eta = Eta[q], rest = 1 - xi - eta;
        Span<double> shape = stackalloc double[6];
        Shape(xi, eta, shape);
        ReadOnlySpan<double> dXi = [1 - 4 * rest, 4 * xi - 1, 0, 4 * (rest - xi), 4 * eta, -4 * eta];
        ReadOnlySpan<double> dEta = [1 - 4 * rest, 0, 4 * eta - 1, -4 * xi, 4 * xi, 4 * (rest - eta)];
        double xXi = 0, xEta = 0, yXi = 0, yEta = 0, radiusRatio = 1;
        for (int i = 0; i < 6; i++)
        {
            double x = _mesh.Coordinates[2 * nodes[i]], y = _mesh.Coordinates[2 * nodes[i] + 1];
            (xXi, xEta, yXi, yEta) = (xXi + x * dXi[i], xEta + x * dEta[i], yXi + y * dXi[i], yEta + y * dEta[i]);
            radiusRatio += curvature * x * shape[i];
        }
        double jacobian = xXi * yEta - xEta * yXi;
        for (int i = 0; i < 6; i++)
        {
            geometry[i] = (yEta * dXi[i] - yXi * dEta[i]) / jacobian;
            geometry[6 + i] = (xXi * dEta[i] - xEta * dXi[i]) / jacobian;
            geometry[12 + i] = shape[i] * curvature / radiusRatio;
        }
        geometry[18] = Weights[q] / 2 * jacobian * radiusRatio;
    }
}
