namespace EdgeRig.Node.Core.Hardware;

public enum LinkState
{
    Closed,
    Opening,
    Open,
}

/// <summary>A byte stream to the broker. Only <see cref="WaitForData"/> may wait, so the heartbeat goes on whatever the network does.</summary>
public interface ILink
{
    /// <summary>Becomes <see cref="LinkState.Closed"/> by itself on any failure.</summary>
    LinkState State { get; }

    void BeginOpen();

    void Close();

    /// <summary>Returns how many bytes were taken, which may be none.</summary>
    int Send(byte[] buffer, int offset, int count);

    /// <summary>Returns how many bytes had arrived, which may be none.</summary>
    int Receive(byte[] buffer, int offset, int count);

    /// <summary>The node has nothing to do: returns when data arrives, or when the time is up.</summary>
    void WaitForData(int milliseconds);
}
