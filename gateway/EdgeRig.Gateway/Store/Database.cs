using EdgeRig.Inputs;
using EdgeRig.Protocol;
using Microsoft.Data.Sqlite;

namespace EdgeRig.Gateway.Store;

/// <summary>The store's SQLite file: its schema, and statements that are on the disk when they return.</summary>
internal sealed class Database : IDisposable
{
    public const string FileName = "edgerig.db";

    // A new version appends the statements that upgrade the one before. PRAGMA user_version counts those that have been applied.
    private static readonly string[] Migrations =
    [
        """
        CREATE TABLE runs (
            run TEXT PRIMARY KEY, status TEXT NOT NULL, owner TEXT NOT NULL, state TEXT NOT NULL,
            plan_name TEXT NOT NULL, plan TEXT NOT NULL, runs_named TEXT NOT NULL,
            settings TEXT NOT NULL, rig TEXT NOT NULL, versions TEXT NOT NULL, summary TEXT, excluded TEXT);
        CREATE INDEX runs_by_status ON runs (status);
        CREATE TABLE bursts (
            run TEXT NOT NULL REFERENCES runs, number INTEGER NOT NULL, about TEXT NOT NULL, frames BLOB NOT NULL, PRIMARY KEY (run, number));
        CREATE TABLE points (run TEXT NOT NULL REFERENCES runs, number INTEGER NOT NULL, point TEXT NOT NULL, PRIMARY KEY (run, number));
        CREATE TABLE events (run TEXT NOT NULL REFERENCES runs, event TEXT NOT NULL);
        CREATE INDEX events_by_run ON events (run);
        CREATE TABLE revisions (
            run TEXT NOT NULL REFERENCES runs, number INTEGER NOT NULL, rig TEXT NOT NULL, points TEXT NOT NULL, summary TEXT NOT NULL, PRIMARY KEY (run, number));
        CREATE TABLE campaigns (campaign TEXT PRIMARY KEY, owner TEXT NOT NULL, state TEXT NOT NULL, settings TEXT NOT NULL, file TEXT NOT NULL, plan TEXT);
        """,
    ];

    private readonly SqliteConnection _connection;
    private readonly Lock _gate = new();
    private readonly string _path;

    public Database(string folder, bool forWriting)
    {
        _path = Path.Combine(folder, FileName);
        _connection = new SqliteConnection(new SqliteConnectionStringBuilder
        {
            DataSource = _path,
            Mode = forWriting ? SqliteOpenMode.ReadWriteCreate : SqliteOpenMode.ReadOnly,
            Pooling = false,
            ForeignKeys = true,
        }.ToString());
        try
        {
            _connection.Open();
            Prepare(forWriting);
        }
        catch (Exception error) when (error is SqliteException or EdgeRigException)
        {
            _connection.Dispose();
            throw new InputException(new Place(_path), $"this cannot be opened as a run store: {error.GetBaseException().Message}", "Name another folder with --data.");
        }
    }

    private long Version => Query("PRAGMA user_version", row => row.GetInt64(0))[0];

    /// <summary>Parameters are written $1, $2 and so on.</summary>
    public void Execute(string sql, params object?[] values) => Query(sql, _ => 0, values);

    public List<T> Query<T>(string sql, Func<SqliteDataReader, T> read, params object?[] values)
    {
        lock (_gate)
        {
            try
            {
                using SqliteCommand command = _connection.CreateCommand();
                command.CommandText = sql;
                command.Parameters.AddRange(values.Select((value, index) => new SqliteParameter($"${index + 1}", value ?? DBNull.Value)));
                using SqliteDataReader rows = command.ExecuteReader();
                List<T> results = [];
                do
                {
                    while (rows.Read())
                    {
                        results.Add(read(rows));
                    }
                }
                while (rows.NextResult());
                return results;
            }
            catch (SqliteException error)
            {
                throw new EdgeRigException("store_failed", $"The run store failed. {error.Message} Check the free space and permissions of its folder.");
            }
        }
    }

    /// <summary>All of it is stored, or none; and all that it reads is of one moment.</summary>
    public T InTransaction<T>(bool writes, Func<T> work)
    {
        lock (_gate)
        {
            Execute(writes ? "BEGIN IMMEDIATE" : "BEGIN");
            try
            {
                T result = work();
                Execute("COMMIT");
                return result;
            }
            catch when (SQLitePCL.raw.sqlite3_get_autocommit(_connection.Handle) == 0)
            {
                Execute("ROLLBACK");
                throw;
            }
        }
    }

    public void Dispose() => _connection.Dispose();

    private void Prepare(bool forWriting)
    {
        if (Version > Migrations.Length)
        {
            throw new EdgeRigException("store_failed", $"its format is version {Version}, and this EdgeRig reads up to {Migrations.Length}. Upgrade EdgeRig.");
        }
        if (Version == 0 && (!forWriting || Query("SELECT 1 FROM sqlite_schema WHERE type = 'table' AND (SELECT user_version FROM pragma_user_version) = 0", _ => 0).Count > 0))
        {
            throw new EdgeRigException("store_failed", "it does not hold EdgeRig's tables.");
        }
        if (forWriting)
        {
            Execute("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL");
            InTransaction(writes: true, () =>
            {
                for (long version = Version; version < Migrations.Length; version++)
                {
                    Execute($"{Migrations[version]} PRAGMA user_version = {version + 1}");
                }
                return 0;
            });
        }
    }
}
