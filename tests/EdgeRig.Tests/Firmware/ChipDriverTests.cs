using EdgeRig.Node.Core.Chips;
using EdgeRig.Node.Core.Hardware;

namespace EdgeRig.Tests.Firmware;

/// <summary>The bytes on the buses, against values that do not come from the simulated chips.</summary>
public class ChipDriverTests
{
    [Fact]
    public void The_DDS_gets_the_words_of_the_400_Hz_example_in_application_note_AN_1070()
    {
        var bus = new Recorder();
        var dds = new Ad9833(bus);
        dds.Reset();
        dds.Play(400_000);
        Assert.Equal([0x2100, 0xC000, 0x50C7, 0x4000, 0x2000], bus.Words);
    }

    [Fact]
    public void The_ADC_is_woken_and_set_up_before_it_is_powered()
    {
        var bus = new Recorder();
        var adc = new Tlv320Adc3140(bus, bus);
        Assert.True(adc.PowerDown() && adc.PowerUp([12, 0, 42, 1]));
        Assert.Equal(
            [0x0291, 0x7500, 0x0740, 0x0B00, 0x3C94, 0x3D30, 0x0C01, 0x4194, 0x4200, 0x0D20, 0x4694, 0x47A8, 0x0E21, 0x4B94, 0x4C04, 0x6B00, 0x73F0, 0x74F0, 0x7560],
            bus.Words);
    }

    [Fact]
    public void The_slow_ADC_starts_a_single_shot_and_reads_a_signed_code()
    {
        var bus = new Recorder();
        var adc = new Ads1115(bus);
        adc.TryStart(2);
        adc.TryRead(out int code);
        Assert.Equal((0x01E3E3, -2), (bus.Words[0], code));
    }

    private sealed class Recorder : IWordBus, II2cDevice, IClock
    {
        public List<int> Words { get; } = [];

        public long UptimeMs => 0;

        public void Sleep(int milliseconds)
        {
        }

        public void Write(int word) => Words.Add(word);

        public bool Write(byte[] bytes)
        {
            Words.Add(bytes.Aggregate(0, (word, next) => (word << 8) | next));
            return true;
        }

        public bool WriteRead(byte[] request, byte[] answer)
        {
            (answer[0], answer[1]) = (0xFF, 0xFE);
            return true;
        }
    }
}
