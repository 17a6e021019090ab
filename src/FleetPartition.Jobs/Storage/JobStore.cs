using System.Data.Common;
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
    /// <summary>How many jobs a client may have waiting in a lane that others have filled.</summary>
    public const int ReservedPlaces = 10;

    /// <summary>
    /// A client gets one more ticket for so many running jobs. With one ticket, its jobs could start no faster than one
    /// in each round trip to the database and the broker, however many workers there are.
    /// </summary>
    private const int RunningPerTicket = 5;

    static JobStore() => DefaultTypeMap.MatchNamesWithUnderscores = true;

    public byte[] PageTokenKey => database.PageTokenKey;

    /// <summary>Whether the job's lane has room, or its owner has a reserved place left there.</summary>
    /// <remarks>
    /// Jobs that move to the heavy lane pass its limit, so a client is also held to two lanes' worth in all.
    /// </remarks>
    public Task<bool> HasRoomAsync(JobRecord job, int maxQueue) =>
        database.ReadAsync(connection => HasRoomAsync(connection, job, maxQueue));

    /// <returns>False if there is no room for the job, or its owner has used its request id.</returns>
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
        };
        var payload = new
        {
            job.Id,
            Message = problem.Problem.ToByteArray(),
            problem.Source,
        };
        return database.WriteAsync(flush: job.Kind == JobKind.Submitted, async connection =>
            await HasRoomAsync(connection, job, maxQueue)
            && await connection.ExecuteAsync(Query("Insert"), row) == 1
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

    /// <summary>
    /// The queued jobs of this job's owner and lane whose turn is next: the oldest, and the one after this job if it
    /// runs. The two differ when an older job's ticket is with a worker that has gone silent.
    /// </summary>
    public Task<List<JobRecord>> ListNextAsync(JobRecord job) =>
        AllAsync<JobRecord>(
            "ListNext",
            new
            {
                job.Owner,
                job.Lane,
                After = job.State == JobState.Running ? job.Sequence : 0,
                RunningPerTicket,
            }
        );

    public Task<bool> IsAnyQueuedAsync(Lane lane, string? exceptOwner, long acceptedBefore) =>
        OneAsync<bool>(
            "IsAnyQueued",
            new
            {
                Lane = lane,
                ExceptOwner = exceptOwner ?? "",
                AcceptedBefore = acceptedBefore,
            }
        );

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

    /// <summary>It is the worker's heartbeat too.</summary>
    public Task<bool> SetProgressAsync(Ticket ticket, double progress) =>
        ChangeAsync(
            flush: false,
            "SetProgress",
            new
            {
                ticket.JobId,
                ticket.Attempt,
                Progress = progress,
                JobRecord.Now,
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
        FreeAsync(
            "Cancel",
            new
            {
                Owner = owner,
                Id = id,
                JobRecord.Now,
            }
        );

    public Task<bool> DeleteAsync(string id) => FreeAsync("Delete", new { Id = id });

    public Task<int> DeleteExpiredAsync(int count) =>
        database.FreeAsync(flush: false, connection =>
            connection.ExecuteAsync(Query("DeleteExpired"), new { Count = count, JobRecord.Now })
        );

    public Task PingAsync() => OneAsync<int>("ReadVersion");

    private static Task<bool> HasRoomAsync(DbConnection connection, JobRecord job, int maxQueue) =>
        connection.ExecuteScalarAsync<bool>(
            Query("HasRoom"),
            new
            {
                job.Owner,
                job.Lane,
                MaxQueue = maxQueue,
                Reserved = Math.Min(ReservedPlaces, maxQueue),
            }
        );

    private Task<T?> OneAsync<T>(string query, object? parameters = null) =>
        database.ReadAsync(connection => connection.QuerySingleOrDefaultAsync<T>(Query(query), parameters));

    private Task<List<T>> AllAsync<T>(string query, object? parameters = null) =>
        database.ReadAsync(async connection => (await connection.QueryAsync<T>(Query(query), parameters)).AsList());

    private Task<bool> FreeAsync(string query, object parameters) =>
        database.FreeAsync(flush: true, async connection =>
            await connection.ExecuteAsync(Query(query), parameters) == 1
        );

    private Task<bool> ChangeAsync(bool flush, string query, object parameters) =>
        database.WriteAsync(flush, async connection => await connection.ExecuteAsync(Query(query), parameters) == 1);
}
