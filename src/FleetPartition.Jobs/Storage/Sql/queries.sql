-- Each query runs unchanged on SQLite and PostgreSQL.
-- States: 1 queued, 2 running, 3 succeeded, 4 failed, 5 cancelled. Kind 2 is a preview.

-- name: HasRoom
SELECT (count(*) FILTER (WHERE lane = @Lane) < @MaxQueue OR count(*) FILTER (WHERE lane = @Lane AND owner = @Owner) < @Reserved)
  AND count(*) FILTER (WHERE owner = @Owner) / 2 < @MaxQueue
FROM jobs WHERE end_time IS NULL AND state = 1

-- name: Insert
INSERT INTO jobs (id, owner, request_id, fingerprint, kind, lane, state, robot_count, vertex_count, create_time, keep_for, trace_parent)
VALUES (@Id, @Owner, @RequestId, @Fingerprint, @Kind, @Lane, 1, @RobotCount, @VertexCount, @CreateTime, @KeepFor, @TraceParent)
ON CONFLICT DO NOTHING

-- name: InsertProblem
INSERT INTO problems (job_id, message, source) VALUES (@Id, @Message, @Source)

-- name: InsertResult
INSERT INTO results (job_id, message) VALUES (@JobId, @Message)

-- name: Find
SELECT * FROM jobs WHERE id = @Id AND owner = @Owner

-- name: FindByRequest
SELECT * FROM jobs WHERE owner = @Owner AND request_id = @RequestId

-- name: FindRunning
SELECT * FROM jobs WHERE id = @JobId AND state = 2 AND attempt = @Attempt

-- name: ReadProblem
SELECT message, source FROM problems WHERE job_id = @Id

-- name: ReadResult
SELECT message FROM results WHERE job_id = @Id

-- name: List
SELECT * FROM jobs
WHERE owner = @Owner AND sequence < @Before AND kind <> 2 AND (@State = 0 OR state = @State)
ORDER BY sequence DESC LIMIT @Count

-- name: ListUnfinished
SELECT * FROM jobs WHERE end_time IS NULL ORDER BY state DESC, sequence

-- name: ListNext
WITH turn AS (
  SELECT 1 + count(*) / @RunningPerTicket AS size FROM jobs WHERE end_time IS NULL AND state = 2 AND lane = @Lane AND owner = @Owner
)
SELECT * FROM jobs WHERE sequence IN (
  SELECT sequence FROM (
    SELECT sequence FROM jobs WHERE end_time IS NULL AND state = 1 AND lane = @Lane AND owner = @Owner
    ORDER BY sequence LIMIT (SELECT size FROM turn)
  ) AS oldest
  UNION ALL
  SELECT sequence FROM (
    SELECT sequence FROM jobs WHERE end_time IS NULL AND state = 1 AND lane = @Lane AND owner = @Owner AND sequence > @After
    ORDER BY sequence LIMIT (SELECT size FROM turn)
  ) AS successors
)
ORDER BY sequence

-- name: IsAnyQueued
SELECT EXISTS (
  SELECT 1 FROM jobs WHERE end_time IS NULL AND state = 1 AND lane = @Lane AND owner <> @ExceptOwner AND create_time < @AcceptedBefore
)

-- name: CountQueued
SELECT lane, count(*) FROM jobs WHERE end_time IS NULL AND state = 1 GROUP BY lane

-- name: Claim
UPDATE jobs SET state = 2, start_time = @Now, heartbeat_time = @Now
WHERE id = @JobId AND state = 1 AND attempt = @Attempt
RETURNING *

-- name: SetProgress
UPDATE jobs SET progress = @Progress, heartbeat_time = @Now WHERE id = @JobId AND state = 2 AND attempt = @Attempt

-- name: Succeed
UPDATE jobs SET state = 3, progress = 1, end_time = @Now, expire_time = @Now + keep_for
WHERE id = @JobId AND state = 2 AND attempt = @Attempt

-- name: Fail
UPDATE jobs SET state = 4, error = @Error, end_time = @Now, expire_time = @Now + keep_for
WHERE id = @JobId AND state = 2 AND attempt = @Attempt

-- name: Requeue
UPDATE jobs SET state = 1, attempt = attempt + 1, crashes = @Crashes, lane = @Lane, progress = 0, start_time = NULL
WHERE id = @JobId AND state = 2 AND attempt = @Attempt

-- name: Cancel
UPDATE jobs SET state = 5, end_time = @Now, expire_time = @Now + keep_for
WHERE id = @Id AND owner = @Owner AND end_time IS NULL

-- name: Delete
DELETE FROM jobs WHERE id = @Id

-- name: DeleteExpired
DELETE FROM jobs WHERE sequence IN (SELECT sequence FROM jobs WHERE expire_time <= @Now LIMIT @Count)

-- name: InsertSecret
INSERT INTO secrets (name, value) VALUES (@Name, @Value) ON CONFLICT DO NOTHING

-- name: ReadSecret
SELECT value FROM secrets WHERE name = @Name

-- name: ReadVersion
SELECT coalesce(max(version), 0) FROM schema_versions

-- name: CreateVersions
CREATE TABLE IF NOT EXISTS schema_versions (version INTEGER PRIMARY KEY)

-- name: WriteNothing
DELETE FROM schema_versions WHERE version < 0

-- name: InsertVersion
INSERT INTO schema_versions (version) VALUES (@Version)

-- name: SqliteCountVersionTables
SELECT count(*) FROM sqlite_master WHERE name = 'schema_versions'

-- name: PostgresCountVersionTables
SELECT count(to_regclass('schema_versions'))
