using EdgeRig.Gateway.Store;
using EdgeRig.Protocol;
using EdgeRig.Protocol.Messages;

namespace EdgeRig.Gateway.Campaigns;

/// <summary>Writes campaigns. As with a run, each names its writer, whose lock file tells a reader whether it is still alive.</summary>
internal sealed class CampaignStore : IDisposable
{
    private readonly string _owner = Guid.NewGuid().ToString("N");
    private readonly FileStream? _ownerLock;
    private readonly Database _database;

    public CampaignStore(string folder, IRunArchive runs)
    {
        _database = new Database(folder, forWriting: true);
        _ownerLock = FolderLock.TryTake(folder, _owner);
        Archive = new CampaignArchive(folder, runs);
    }

    public CampaignArchive Archive { get; }

    public void Create(StoredCampaign campaign, CampaignFile file) => _database.Execute(
        "INSERT INTO campaigns (campaign, owner, state, settings, file, plan) VALUES ($1, $2, $3, $4, $5, $6)",
        campaign.State.Campaign, _owner, Json.Write(campaign.State), Json.Write(campaign.Settings), file.File.Text, file.PlanFile?.Text);

    public void Save(CampaignState state) =>
        _database.Execute("UPDATE campaigns SET owner = $2, state = $3 WHERE campaign = $1", state.Campaign, _owner, Json.Write(state));

    /// <summary>Takes over a campaign that has ended. Of two processes that try at once, one succeeds.</summary>
    public void Claim(CampaignState state) => _database.InTransaction(writes: true, () =>
    {
        Save(Archive.Find(state.Campaign).State.Status.HasEnded() ? state
            : throw new EdgeRigException("wrong_state", $"Campaign {state.Campaign} is under way in another process that uses the same folder. Stop it there first."));
        return 0;
    });

    public void Dispose()
    {
        Archive.Dispose();
        _database.Dispose();
        _ownerLock?.Dispose();
    }
}
