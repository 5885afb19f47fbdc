using System.Text;
using System.Text.RegularExpressions;
using EdgeRig.Recordings;

namespace EdgeRig.Tests.Recordings;

public class LvmTests : RecordingTest
{
    internal const string TwoSegments = Top + Segment + First + "\t\n" + Segment + Second;

    private const string Top = "LabVIEW Measurement\t\nWriter_Version\t2\nSeparator\tTab\nDecimal_Separator\t.\nX_Columns\tOne\n***End_of_Header***\t\n\t\n";
    private const string Segment = "Channels\t2\t\t\nSamples\t2\t2\t\nY_Unit_Label\tNewtons\tm/s²\t\nX_Dimension\tTime\tTime\t\nX0\t0.0\t0.0\t\n"
        + "Delta_X\t0.001000\t0.001000\t\n***End_of_Header***\t\t\t\nX_Value\tForce\tShake\tComment\n";
    private const string First = "0.000\t1.5\t-2.25\tfirst hit\n0.001\t2.5\t0.25\n", Second = "0.002\t-0.5\t4.25\n0.003\t0.5\t1.75\n";

    public static TheoryData<string> SameRecording =>
    [
        Top + Segment + First + Second,
        TwoSegments,
        TwoSegments.Replace("Comment", "Kommentar").Replace("X_Value", "Zeit"),
        TwoSegments.Replace('\t', ',').Replace("Tab", "Comma"),
        TwoSegments.Replace('.', ','),
        TwoSegments.Replace('.', ',').Replace('\t', ';'),
        TwoSegments.Replace("\n", "\r\n\r\n"),
        TwoSegments.Replace("0.002\t", "7.000\t").Replace("0.003\t", "7.001\t"),
        Top + Segment + First + Second.Replace("0.002\t", "0.000\t").Replace("0.003\t", "0.001\t"),
        WithoutTimes(TwoSegments, "\t"),
        WithoutTimes(TwoSegments, "\t").Replace('\t', ','),
        WithoutTimes(Top + Segment + First.Replace("\tfirst hit", "") + Second, ""),
        "A title\n" + Top + "***Start_Special***\nID\tX\n1\t2\t3\n***End_Special***\n" + Segment + First + Second,
        TwoSegments + "0.004\t1.",
        TwoSegments + Segment[..30],
    ];

    private static string WithoutTimes(string text, string start) => Regex.Replace(text.Replace("One", "No"), @"(?m)^0\.00\d\t", start);

    [Theory, MemberData(nameof(SameRecording))]
    public void Every_way_to_write_a_recording_gives_the_same_channels(string text)
    {
        foreach (Encoding encoding in new[] { Encoding.UTF8, Encoding.Latin1, Encoding.Unicode })
        {
            Recording recording = Read(text, encoding);
            Assert.Equal("lvm", recording.Format);
            Assert.Equal([("Force", "Newtons", 4L), ("Shake", "m/s²", 4L)], recording.Channels.Select(channel => (channel.Name, channel.Unit, channel.Samples)));
            Assert.All(recording.Channels, channel => Assert.Equal(1000, channel.RateHz.Value, 1e-6));
            Assert.Equal([(1, 1.5), (1, Math.Sqrt(26.25 / 4))], recording.Channels.Select(channel => channel.Level().Value));
        }
    }

    [Fact]
    public void Only_segments_that_do_not_follow_on_are_warned_of()
    {
        Assert.Empty(Read(TwoSegments).Warnings);
        Assert.Equal(["records_joined"], Codes(Read(TwoSegments.Replace("0.002\t", "7.000\t").Replace("0.003\t", "7.001\t")).Warnings));
    }

    [Theory, InlineData("Newtons", "Pounds", 21), InlineData("0.001000", "0.002000", 24), InlineData("Shake", "Other", 26)]
    public void Segments_that_differ_are_not_joined(string first, string second, int line) =>
        AssertRefused(() => Read(Top + Segment + First + "\n" + Segment.Replace(first, second) + Second), "bad_header", $"data.txt:{line}: ");

    [Theory]
    [InlineData(Top + Segment, "no_data", 15)]
    [InlineData(Top + Segment + First + "0.002\tx\t1\n" + Second, "bad_value", 18)]
    [InlineData(Top + Segment + First + "overrun\n" + Second, "bad_value", 18)]
    [InlineData(Top + Segment + First + "0.002\t1.5\n" + Second, "ragged_row", 18)]
    [InlineData(Top + Segment + First + "0.002\t1.5\t1.5\t2.5\n" + Second, "ragged_row", 18)]
    public void A_damaged_file_is_refused_at_its_line(string text, string code, int line) => AssertRefused(() => Read(text), code, $"data.txt:{line}: ");

    [Fact]
    public void Commas_for_both_cells_and_decimals_are_refused() =>
        AssertRefused(() => Read(TwoSegments.Replace('.', ',').Replace('\t', ',')), "ambiguous_number", "data.txt:4: ");

    [Fact]
    public void Spectra_are_not_channels()
    {
        Recording recording = Read(TwoSegments.Replace("Time", "Frequency"));
        Assert.Empty(recording.Channels);
        Assert.Contains("Force against Frequency", Assert.Single(recording.Warnings).Message);
    }
}
