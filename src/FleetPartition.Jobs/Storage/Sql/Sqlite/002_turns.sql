-- Only additions, so that a running replica of version 1 can go on using the database.
ALTER TABLE jobs ADD COLUMN heartbeat_time INTEGER;

-- Each client's jobs in each lane, in order. It serves the old index's queries too.
CREATE INDEX jobs_in_turn ON jobs (state, lane, owner, sequence) WHERE end_time IS NULL;
DROP INDEX jobs_unfinished;

-- Random keys that all replicas share.
CREATE TABLE secrets (
  name  TEXT PRIMARY KEY,
  value BLOB NOT NULL
);
