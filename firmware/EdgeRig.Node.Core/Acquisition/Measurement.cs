using EdgeRig.Node.Core.Drive;

namespace EdgeRig.Node.Core.Acquisition;

/// <summary>One <c>measure</c> command on its way: ramp, settle, record, upload.</summary>
public sealed class Measurement
{
    private readonly Shakers _shakers;
    private readonly BurstRecorder _recorder;
    private readonly BurstUploader _uploader;
    private Stage _stage;
    private int _settleMs, _frames;

    public Measurement(Shakers shakers, BurstRecorder recorder, BurstUploader uploader)
    {
        _shakers = shakers;
        _recorder = recorder;
        _uploader = uploader;
    }

    private enum Stage
    {
        Idle,
        Ramping,
        Reading,
        Uploading,
    }

    /// <summary>The sequence number of the command.</summary>
    public int Sequence { get; private set; }

    public bool IsActive => _stage != Stage.Idle;

    /// <summary>A read waits for its frames, so the main loop must not sleep as well.</summary>
    public bool IsReading => _stage == Stage.Reading;

    public string Activity =>
        !_shakers.IsSteady ? "ramping"
        : _stage == Stage.Reading ? (_recorder.IsSettling ? "settling" : "recording")
        : _stage == Stage.Uploading ? "uploading"
        : "idle";

    public void Begin(int sequence, DriveSetting drive, int settleMs, int frames)
    {
        Sequence = sequence;
        _settleMs = settleMs;
        _frames = frames;
        _shakers.RampTo(drive);
        _stage = Stage.Ramping;
    }

    public void Abandon() => _stage = Stage.Idle;

    /// <summary>Does one short piece of the work. True when that finished it.</summary>
    public bool Advance()
    {
        switch (_stage)
        {
            case Stage.Ramping when _shakers.IsSteady:
                _recorder.Begin(_settleMs, _frames);
                _stage = Stage.Reading;
                return false;
            case Stage.Reading:
                _recorder.ReadSlice();
                if (_recorder.IsComplete)
                {
                    _uploader.Begin(Sequence);
                    _stage = Stage.Uploading;
                }
                return false;
            case Stage.Uploading:
                _uploader.Advance();
                _stage = _uploader.IsComplete ? Stage.Idle : Stage.Uploading;
                return !IsActive;
            default:
                return false;
        }
    }
}
