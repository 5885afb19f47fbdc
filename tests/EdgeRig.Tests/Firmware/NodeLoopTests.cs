using System.Text.Json.Nodes;
using CsCheck;
using EdgeRig.Gateway.Nodes;
using EdgeRig.Node.Core.Drive;
using EdgeRig.Node.Core.Hardware;
using EdgeRig.Protocol.Messages;
using EdgeRig.Tests.Support;

namespace EdgeRig.Tests.Firmware;

public class NodeLoopTests
{
    private static BenchTop Claimed(int bytesPerReceive = int.MaxValue)
    {
        var top = new BenchTop(bytesPerReceive);
        Assert.Null(top.Ask(top.Command("claim")));
        return top;
    }

    private static BenchTop Driving()
    {
        BenchTop top = Claimed();
        Assert.Null(top.Ask(top.Command("measure")));
        Assert.Equal(20000.0 / 65536, top.Board.Drive, 1e-3);
        return top;
    }

    private static byte[] Assemble(IEnumerable<byte[]> chunks)
    {
        var burst = new BurstAssembly(16000, 1600);
        chunks.Select(BurstChunk.TryRead).OfType<BurstChunk>().ToList().ForEach(burst.Add);
        return burst.TryFinish();
    }

    private static byte[][] Chunks(BenchTop top) => [.. top.Published.Where(each => each.Leaf == "burst").Select(each => each.Payload)];

    [Theory]
    [InlineData("""{"boot_id": 76}""", false, "other_boot")]
    [InlineData("""{"owner": 6}""", false, "other_owner")]
    [InlineData("""{"sequence": 1}""", false, "replayed")]
    [InlineData("""{"deadline_ms": 1}""", false, "late")]
    [InlineData("""{"level": 30001}""", false, "over_limit")]
    [InlineData("""{"level_y": 30001}""", false, "over_limit")]
    [InlineData("""{"level": 0, "level_y": 5, "frequency_millihz": 0}""", false, "over_limit")]
    [InlineData("""{"level": -1}""", false, "over_limit")]
    [InlineData("""{"level": 4294967396}""", false, "over_limit")]
    [InlineData("""{"frequency_millihz": 9000000}""", false, "over_limit")]
    [InlineData("""{"frames": 16001}""", false, "malformed")]
    [InlineData("""{"lease_ms": 3600000}""", false, "malformed")]
    [InlineData("{}", true, "retained")]
    public void A_command_that_is_not_in_order_moves_nothing(string fields, bool retained, string refusal)
    {
        BenchTop top = Claimed();
        Assert.Equal(refusal, top.Ask(top.Command("measure", fields), retained));
        top.RunFor(300);
        Assert.DoesNotContain(top.Published, each => each.Leaf == "telemetry" && (bool)JsonNode.Parse(each.Payload)["drive_on"]);
    }

    [Fact]
    public void Nothing_moves_without_a_lease()
    {
        var top = new BenchTop();
        Assert.Equal(("no_lease", 0), (top.Ask(top.Command("measure")), top.Board.Drive));
    }

    [Fact]
    public void The_drive_changes_in_small_steps_and_the_frequency_only_at_zero()
    {
        BenchTop top = Driving();
        top.Deliver(top.Command("measure", """{"frequency_millihz": 750000, "level": 30000}"""));
        (double drive, double hertz) = (top.Board.Drive, top.Board.ToneHz);
        top.RunUntil(() =>
        {
            Assert.InRange(Math.Abs(top.Board.Drive - drive), 0, 0.02);
            Assert.True(top.Board.ToneHz == hertz || drive == 0);
            (drive, hertz) = (top.Board.Drive, top.Board.ToneHz);
            return drive > 0.457;
        });
        Assert.Equal(750, hertz, 0.07);
    }

    [Fact]
    public void Anyone_can_stop_a_measurement_and_the_answer_comes_at_zero()
    {
        BenchTop top = Driving();
        top.Deliver(top.Command("measure", """{"frames": 16000}"""));
        top.RunFor(300);
        Assert.Equal("stopped", top.Ask(new JsonObject { ["command"] = "stop" }));
        Assert.Equal((null, 0), (top.NextReply(), top.Board.Drive));
        Assert.Equal("stopped", top.Ask(top.Command("measure")));
    }

    [Fact]
    public void When_the_lease_lapses_the_drive_ramps_down_and_the_relay_holds()
    {
        BenchTop top = Driving();
        top.RunFor(2000);
        Assert.NotEqual(0, top.Board.Drive);
        top.RunFor(1000);
        Assert.Equal((0, "lease_lapsed"), (top.Board.Drive, top.Ask(top.Command("measure"))));
        Assert.Empty(top.BenchEvents);
    }

    [Fact]
    public void A_lost_link_ends_the_drive_at_once_and_the_heartbeat_goes_on_until_it_is_back()
    {
        BenchTop top = Driving();
        (top.AcceptsConnections, top.State) = (false, LinkState.Closed);
        top.RunFor(200);
        Assert.Equal(0, top.Board.Drive);

        top.RunFor(8000);
        top.AcceptsConnections = true;
        top.RunUntil(() => top.Published.Count(each => each.Leaf == "status") == 2);
        Assert.Null(top.Ask(top.Command("claim")));
        Assert.Empty(top.BenchEvents);
    }

    [Fact]
    public void A_stuck_loop_drops_the_relay_within_half_a_second_and_trips_the_node()
    {
        BenchTop top = Driving();
        top.Board.Clock.Sleep(501);
        Assert.Equal(0, top.Board.Drive);
        top.RunFor(2000);
        Assert.Equal((0, "relay_open"), (top.Board.Drive, top.Ask(top.Command("claim"))));
        Assert.Null(top.Ask(top.Command("reset")));
        Assert.Null(top.Ask(top.Command("claim")));
    }

    [Fact]
    public void A_burst_is_whole_in_any_order_and_refused_if_a_chunk_is_missing_or_any_bit_is_wrong()
    {
        BenchTop top = Claimed(bytesPerReceive: 3);
        top.Ask(top.Command("measure"));
        byte[][] chunks = Chunks(top);
        Assert.Equal(1600 * 8, Assemble(chunks).Length);
        Assert.Equal(Assemble(chunks), Assemble([.. chunks.Reverse(), chunks[1]]));
        Assert.Null(Assemble(chunks[1..]));
        Gen.OneOf(Gen.Int[0, 36 * 8], Gen.Int[0, (chunks[0].Length * 8) - 1]).Seeded().Sample(
            bit => Assemble([[.. chunks[0].Select((value, at) => (byte)(at == bit / 8 ? value ^ (1 << (bit % 8)) : value))], .. chunks[1..]]) is null,
            iter: 300);
    }

    [Fact]
    public void A_burst_during_which_reading_fell_behind_is_marked_and_not_used()
    {
        BenchTop top = Claimed();
        top.Deliver(top.Command("measure"));
        top.RunUntil(() =>
        {
            top.Board.Clock.Sleep(45);   // no single pause is long, but the backlog grows
            return top.Published.Count(each => each.Leaf == "reply") == 2;
        });
        Assert.True(BurstChunk.TryRead(Chunks(top)[0]).MayHaveGap);
        Assert.Null(Assemble(Chunks(top)));
    }

    [Fact]
    public void An_upload_takes_the_time_of_a_100_kB_per_second_link()
    {
        BenchTop top = Claimed();
        top.Deliver(top.Command("measure", """{"frames": 8000}"""));
        top.RunUntil(() => Chunks(top).Length > 0);
        long startMs = top.Board.Clock.UptimeMs;
        top.NextReply();
        Assert.InRange(top.Board.Clock.UptimeMs - startMs, 580, 700);
    }

    [Fact]
    public void No_payload_throws_or_moves_the_shaker()
    {
        var top = new BenchTop();
        byte[] valid = System.Text.Encoding.UTF8.GetBytes(top.Command("measure").ToJsonString());
        Gen.Select(Gen.Int[1, valid.Length], Gen.Byte.Array[0, 3], Gen.Int[0, valid.Length], Gen.Int[0, 3].Select(draw => draw == 0 ? 9 : 1)).Seeded().Sample(
            (kept, junk, resumed, copies) =>
            {
                top.Deliver([.. Enumerable.Repeat<byte[]>([.. valid[..kept], .. junk, .. valid[resumed..]], copies).SelectMany(bytes => bytes)]);
                top.RunFor(25);
                return top.Board.Drive == 0;
            },
            iter: 300,
            threads: 1);
        top.RunFor(300);
        Assert.Null(top.Ask(top.Command("claim", """{"sequence": 2000000000}""")));
    }

    [Fact]
    public void The_gateway_and_the_firmware_agree_on_full_drive() => Assert.Equal(LevelStage.FullLevel, NodeTelemetry.FullLevel);
}
