using EdgeRig.Gateway.Store;
using EdgeRig.Inputs;
using EdgeRig.Protocol.Messages;
using EdgeRig.Tests.Support;
using Microsoft.Data.Sqlite;

namespace EdgeRig.Tests.Gateway;

public sealed class StoreTests : IDisposable
{
    private readonly Scratch _scratch = new();

    private string StorePath => _scratch.PathOf("edgerig.db");

    public void Dispose() => _scratch.Dispose();

    /// <summary>The fixture is a two-point run of <see cref="Ring.Usual"/>. It must open, whole, in every later version.</summary>
    [Fact]
    public async Task A_store_of_format_1_opens_and_its_raw_samples_still_give_its_points()
    {
        CopyFixture();
        await using var store = new RunStore(_scratch.Folder, isSole: true);
        RunResult run = store.Archive.Show("latest");
        var plan = store.Archive.PlanOf(run.Run).Procedure;

        Assert.Equal((RunStatus.Completed, 2), (run.Status, run.FittedPowerLaw().Points));
        Assert.All(run.RingPoints(), point =>
        {
            RunResults.AssertNear(Ring.Usual.At(point.FrequencyHz).Real, point.StiffnessNPerM, 0.01);
            var again = (RingPoint)plan.Recompute(run.Points[point.Index], number => store.Archive.ReadBurst(run.Run, number));
            RunResults.AssertNear(point.DampingNsPerM, again.DampingNsPerM, 1e-6);
        });
    }

    [Theory]
    [InlineData("PRAGMA user_version = 99", "Upgrade EdgeRig")]
    [InlineData("PRAGMA user_version = 0; CREATE TABLE recipes (name)", "does not hold EdgeRig's tables")]
    public void A_store_that_is_newer_or_not_ours_is_refused_untouched(string change, string cause)
    {
        CopyFixture();
        using (var connection = new SqliteConnection($"Data Source={StorePath};Pooling=false"))
        {
            connection.Open();
            using var command = new SqliteCommand(change, connection);
            command.ExecuteNonQuery();
        }
        byte[] before = File.ReadAllBytes(StorePath);
        Assert.Contains(cause, Assert.Throws<InputException>(() => new RunStore(_scratch.Folder, isSole: true)).Message);
        Assert.Equal(before, File.ReadAllBytes(StorePath));
    }

    [Fact]
    public void A_file_that_is_no_database_is_named()
    {
        File.WriteAllText(StorePath, new string('x', 5000));
        Assert.StartsWith(StorePath, Assert.Throws<InputException>(() => RunArchive.Open(_scratch.Folder)).Message);
    }

    private void CopyFixture() => File.Copy(Path.Combine(Folders.Repository, "tests", "EdgeRig.Tests", "Gateway", "store-format-1.db"), StorePath);
}
