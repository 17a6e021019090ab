using Dapper;
using FleetPartition.Jobs.Delivery;
using FleetPartition.V1;
using Google.Protobuf;
using static FleetPartition.Jobs.Storage.SqlText;

namespace FleetPartition.Jobs.Storage;

/// <summary>A job's problem, and what its endpoint stored beside it.</summary>
internal sealed record StoredProblem(Problem Problem, string? Source);

/// <summary>
/// The records of all jobs. A transition returns false if the job was not in the state that it leaves.
/// </summary>
/// <remarks>
/// What a client is told is flushed to disk. A worker's writes need not be: redone, they give the same bytes.
/// </remarks>
/// <exception cref="StoreException">From any method, when the database fails.</exception>
internal sealed class JobStore(Database database)
{
    static JobStore() => DefaultTypeMap.MatchNamesWithUnderscores = true;

    /// <returns>False if the job's lane is full, or its owner has used its request id.</returns>
    public Task<bool> InsertAsync(JobRecord job, StoredProblem problem, int maxQueue)
    {
        var row = new
        {
            job.Id,
            job.Owner,
            job.RequestId,
            job.Fingerprint,
            job.Kind,
            job.Lane,
            job.RobotCount,
            job.VertexCount,
            job.CreateTime,
            job.KeepFor,
            job.TraceParent,
            MaxQueue = maxQueue,
        };
        var payload = new
        {
            job.Id,
            Message = problem.Problem.ToByteArray(),
            problem.Source,
        };
        return database.WriteAsync(flush: job.Kind == JobKind.Submitted, async connection =>
            await connection.ExecuteAsync(Query("Insert"), row) == 1
            && await connection.ExecuteAsync(Query("InsertProblem"), payload) == 1
        );
    }

    public Task<JobRecord?> FindAsync(string owner, string id) =>
        OneAsync<JobRecord>("Find", new { Owner = owner, Id = id });

    public Task<JobRecord?> FindByRequestAsync(string owner, string requestId) =>
        OneAsync<JobRecord>("FindByRequest", new { Owner = owner, RequestId = requestId });

    /// <summary>The job, if this attempt at it is the one that runs.</summary>
    public Task<JobRecord?> FindRunningAsync(Ticket ticket) =>
        OneAsync<JobRecord>("FindRunning", new { ticket.JobId, ticket.Attempt });

    public async Task<StoredProblem?> ReadProblemAsync(string id) =>
        await OneAsync<(byte[]? Message, string? Source)>("ReadProblem", new { Id = id }) is ({ } message, var source)
            ? new(Problem.Parser.ParseFrom(message), source)
            : null;

    public async Task<Partition?> ReadResultAsync(string id) =>
        await OneAsync<byte[]>("ReadResult", new { Id = id }) is { } message
            ? Partition.Parser.ParseFrom(message)
            : null;

    public Task<List<JobRecord>> ListAsync(string owner, JobState state, long before, int count) =>
        AllAsync<JobRecord>(
            "List",
            new
            {
                Owner = owner,
                State = state,
                Before = before,
                Count = count,
            }
        );

    /// <summary>Running jobs, then queued ones, each the oldest first.</summary>
    public Task<List<JobRecord>> ListUnfinishedAsync() => AllAsync<JobRecord>("ListUnfinished");

    public async Task<Dictionary<Lane, int>> CountQueuedAsync() =>
        (await AllAsync<(Lane, int)>("CountQueued")).ToDictionary();

    public Task<JobRecord?> ClaimAsync(Ticket ticket) =>
        database.WriteAsync(flush: false, connection => connection.QuerySingleOrDefaultAsync<JobRecord>(
                Query("Claim"),
                new
                {
                    ticket.JobId,
                    ticket.Attempt,
                    JobRecord.Now,
                }
            ));

    public Task<bool> SetProgressAsync(Ticket ticket, double progress) =>
        ChangeAsync(
            flush: false,
            "SetProgress",
            new
            {
                ticket.JobId,
                ticket.Attempt,
                Progress = progress,
            }
        );

    public Task<bool> SucceedAsync(Ticket ticket, Partition partition)
    {
        var result = new { ticket.JobId, Message = partition.ToByteArray() };
        return database.WriteAsync(flush: false, async connection => await connection.ExecuteAsync(
                Query("Succeed"),
                new
                {
                    ticket.JobId,
                    ticket.Attempt,
                    JobRecord.Now,
                }
            ) == 1
            && await connection.ExecuteAsync(Query("InsertResult"), result) == 1);
    }

    public Task<bool> FailAsync(Ticket ticket, JobError error) =>
        ChangeAsync(
            flush: true,
            "Fail",
            new
            {
                ticket.JobId,
                ticket.Attempt,
                Error = error.ToByteArray(),
                JobRecord.Now,
            }
        );

    public Task<bool> RequeueAsync(Ticket ticket, Lane lane, int crashes) =>
        ChangeAsync(
            flush: true,
            "Requeue",
            new
            {
                ticket.JobId,
                ticket.Attempt,
                Lane = lane,
                Crashes = crashes,
            }
        );

    public Task<bool> CancelAsync(string owner, string id) =>
        ChangeAsync(
            flush: true,
            "Cancel",
            new
            {
                Owner = owner,
                Id = id,
                JobRecord.Now,
            }
        );

    public Task<bool> DeleteAsync(string id) => ChangeAsync(flush: true, "Delete", new { Id = id });

    public Task<int> DeleteExpiredAsync(int count) =>
        database.WriteAsync(flush: false, connection =>
            connection.ExecuteAsync(Query("DeleteExpired"), new { Count = count, JobRecord.Now })
        );

    public Task PingAsync() => OneAsync<int>("ReadVersion");

    private Task<T?> OneAsync<T>(string query, object? parameters = null) =>
        database.ReadAsync(connection => connection.QuerySingleOrDefaultAsync<T>(Query(query), parameters));

    private Task<List<T>> AllAsync<T>(string query, object? parameters = null) =>
        database.ReadAsync(async connection => (await connection.QueryAsync<T>(Query(query), parameters)).AsList());

    private Task<bool> ChangeAsync(bool flush, string query, object parameters) =>
        database.WriteAsync(flush, async connection => await connection.ExecuteAsync(Query(query), parameters) == 1);
}
