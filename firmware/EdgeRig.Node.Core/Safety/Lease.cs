namespace EdgeRig.Node.Core.Safety;

/// <summary>Who may drive the node, and until when. The node has no calendar, so times are in its own uptime.</summary>
public sealed class Lease
{
    public const int LongestMs = 15_000;
    private long _owner, _endsMs;

    public bool IsHeld { get; private set; }

    /// <summary>Why the last lease ended.</summary>
    public string EndedBy { get; private set; } = Reasons.NoLease;

    public bool IsHeldByOtherThan(long owner) => IsHeld && owner != _owner;

    public bool HasLapsed(long nowMs) => IsHeld && nowMs > _endsMs;

    public void Grant(long owner, long endsMs)
    {
        _owner = owner;
        _endsMs = endsMs;
        IsHeld = true;
    }

    public void End(string reason)
    {
        if (IsHeld)
        {
            IsHeld = false;
            EndedBy = reason;
        }
    }
}
