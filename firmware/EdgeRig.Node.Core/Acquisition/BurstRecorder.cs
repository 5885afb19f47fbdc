using EdgeRig.Node.Core.Chips;
using EdgeRig.Node.Core.Hardware;

namespace EdgeRig.Node.Core.Acquisition;

/// <summary>Records frames from the four-channel ADC into one array, in slices short enough for the main loop to go on.</summary>
/// <remarks>No managed code touches a sample: the interpreter is too slow for that.</remarks>
public sealed class BurstRecorder
{
    public const int FrameBytes = 8, MaxFrames = 16_000;
    private const int SliceMs = 20;
    private const int RingMs = 128;   // six turns of the thread scheduler

    private readonly Tlv320Adc3140 _adc;
    private readonly II2sReceiver _i2s;
    private readonly IClock _clock;
    private int _framesToDiscard, _framesRecorded;
    private long _startedMs;

    public BurstRecorder(Tlv320Adc3140 adc, II2sReceiver i2s, IClock clock)
    {
        _adc = adc;
        _i2s = i2s;
        _clock = clock;
    }

    public byte[] Samples { get; } = new byte[MaxFrames * FrameBytes];

    public int RateHz { get; private set; }

    public int Frames { get; private set; }

    /// <summary>Reading fell so far behind that the ring may have dropped a block.</summary>
    public bool MayHaveGap { get; private set; }

    public bool IsSettling => _framesToDiscard > 0;

    public bool IsComplete => !IsSettling && _framesRecorded == Frames;

    /// <summary>The rates that divide exactly from the ESP32's clock.</summary>
    public static bool IsRate(long rateHz) => rateHz == 8_000 || rateHz == 16_000 || rateHz == 32_000 || rateHz == 48_000;

    /// <summary>False when the ADC does not answer.</summary>
    public bool TryConfigure(int rateHz, int[] gainsDb)
    {
        if (!_adc.PowerDown())
        {
            return false;
        }
        RateHz = rateHz;
        _i2s.Start(rateHz, FramesIn(RingMs) * FrameBytes);
        return _adc.PowerUp(gainsDb);
    }

    /// <summary>The burst starts at least <paramref name="settleMs"/> from now: one ring of old frames is read away as well.</summary>
    public void Begin(int settleMs, int frames)
    {
        _framesToDiscard = FramesIn(RingMs + settleMs);
        _framesRecorded = 0;
        Frames = frames;
        MayHaveGap = false;
    }

    public void ReadSlice()
    {
        if (IsSettling)
        {
            _framesToDiscard -= Read(0, _framesToDiscard);
            _startedMs = _clock.UptimeMs;
            return;
        }
        // Many short pauses fill the ring as surely as one long one, so watch the backlog.
        long backlogMs = _clock.UptimeMs - _startedMs - (_framesRecorded * 1000L / RateHz);
        MayHaveGap |= backlogMs > RingMs / 2;
        _framesRecorded += Read(_framesRecorded, Frames - _framesRecorded);
    }

    private int Read(int firstFrame, int wanted)
    {
        int frames = wanted < FramesIn(SliceMs) ? wanted : FramesIn(SliceMs);
        _i2s.Read(Samples, firstFrame * FrameBytes, frames * FrameBytes);
        return frames;
    }

    private int FramesIn(int milliseconds) => RateHz / 1000 * milliseconds;
}
