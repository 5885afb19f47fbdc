using EdgeRig.Protocol.Messages;
using static EdgeRig.Protocol.Readable;

namespace EdgeRig.Tui.Views;

/// <summary>The points, scrolled to the selected one. It follows the newest until the user moves up.</summary>
internal sealed class PointsTable
{
    private const int WideEnough = 72;
    private int? _chosen;

    public RingPoint? Chosen(Snapshot snapshot) => _chosen < snapshot.Points.Count ? snapshot.Points[_chosen.Value] : null;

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

        yield return [new(Line(" ", "Hz", "k, kN/m", "c, N·s/m", "loss", isWide ? "coherence" : "coher.", "um") + (isWide ? "flags" : ""), Tone.Faint)];
        int selected = Chosen(snapshot)?.Index ?? (snapshot.Points.Count - 1), first = Math.Max(0, selected - (height - 2));
        foreach (RingPoint point in snapshot.Points.Skip(first).Take(height - 1))
        {
            string text = Line(
                point.Index == selected ? ">" : " ",
                point.FrequencyHz < 1000 ? $"{point.FrequencyHz:0.#}" : $"{point.FrequencyHz:0}",
                WithUncertainty(point.StiffnessNPerM / 1e3, point.StiffnessUNPerM / 1e3),
                WithUncertainty(point.DampingNsPerM, point.DampingUNsPerM),
                Math.Abs(point.LossFactor) < 9 ? $"{point.LossFactor:0.000}".Replace("-0.", "-.") : $"{point.LossFactor:0}",
                $"{point.Coherence:0.0000}",
                Significant(point.AmplitudeM * 1e6, 3));
            yield return [new(text, point.Index == selected ? Tone.Strong : Tone.Plain), new(point.Flags.Count == 0 ? "" : isWide ? $"! {string.Join(' ', point.Flags)}" : "!", Tone.Warning)];
        }
    }
}
