using EdgeRig.Protocol.Messages;
using static EdgeRig.Protocol.Readable;

namespace EdgeRig.Tui.Views;

/// <summary>The points, scrolled to the selected one. It follows the newest until the user moves up.</summary>
internal sealed class PointsTable
{
    private const int WideEnough = 72;
    private int? _chosen;

    public SweepPoint? Chosen(Snapshot snapshot) => _chosen < snapshot.Points.Count ? snapshot.Points[_chosen.Value] : null;

    public void Move(int rows, Snapshot snapshot)
    {
        int last = snapshot.Points.Count - 1;
        long target = (long)(Chosen(snapshot)?.Index ?? last) + rows;
        _chosen = target > last || last < 0 ? null : (int)Math.Max(target, 0);
    }

    public IEnumerable<Span[]> Rows(Snapshot snapshot, int width, int height)
    {
        bool isWide = width >= WideEnough;
        string Line(string mark, string hertz, string stiffness, string damping, string loss, string coherence, string amplitude) =>
            $"{mark}{hertz,5}{stiffness,13}{damping,13}{loss,6}{(isWide ? $"{coherence,10}{amplitude,7}" : $"{coherence[..Math.Min(coherence.Length, 6)],7}")} ";

        yield return [new(Line(" ", "Hz", "k, kN/m", "c, N·s/m", snapshot.IsDamperRun ? "e/c" : "loss", isWide ? "coherence" : "coher.", "um") + (isWide ? "flags" : ""), Tone.Faint)];
        int selected = Chosen(snapshot)?.Index ?? (snapshot.Points.Count - 1), first = Math.Max(0, selected - (height - 2));
        foreach (SweepPoint point in snapshot.Points.Skip(first).Take(height - 1))
        {
            string text = Line(
                point.Index == selected ? ">" : " ",
                (point is DamperPoint { Direction: DamperPoint.Backward } ? "-" : "") + point.FrequencyHz.ToString(point.FrequencyHz < 100 ? "0.#" : "0"),
                WithUncertainty(point.StiffnessNPerM / 1e3, point.StiffnessUNPerM / 1e3),
                WithUncertainty(point.DampingNsPerM, point.DampingUNsPerM),
                Ratio((point as RingPoint)?.LossFactor ?? (point as DamperPoint)?.OrbitRadiusRatio ?? 0),
                $"{point.Coherence:0.0000}",
                Significant(point.AmplitudeM * 1e6, 3));
            yield return [new(text, point.Index == selected ? Tone.Strong : Tone.Plain), new(point.Flags.Count == 0 ? "" : isWide ? $"! {string.Join(' ', point.Flags)}" : "!", Tone.Warning)];
        }
    }

    private static string Ratio(double value) => Math.Abs(value) < 9 ? $"{value:0.000}".Replace("-0.", "-.") : $"{value:0}";
}
