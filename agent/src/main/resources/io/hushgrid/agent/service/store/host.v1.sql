-- The households of all pools.
CREATE TABLE households (
  id TEXT PRIMARY KEY,
  pool TEXT NOT NULL,
  listed INTEGER NOT NULL DEFAULT 0, -- 1 while the fleet file names it
  watts INTEGER NOT NULL DEFAULT 0 -- the greatest power of its posted devices
) WITHOUT ROWID;
CREATE INDEX households_by_pool ON households (pool, id);
CREATE INDEX households_listed ON households (id) WHERE listed;

-- A household's devices, tracks, schedules and last run, each in the format that a vault has.
CREATE TABLE kept (id TEXT NOT NULL, kind TEXT NOT NULL, value BLOB NOT NULL, UNIQUE (id, kind));

-- Triggers keep the sums, so that nothing has to count the households.
CREATE TABLE pools (name TEXT PRIMARY KEY, households INTEGER NOT NULL, watts INTEGER NOT NULL);
CREATE TRIGGER joined AFTER INSERT ON households BEGIN
  INSERT INTO pools VALUES (new.pool, 1, new.watts)
    ON CONFLICT DO UPDATE SET households = households + 1, watts = watts + new.watts;
END;
CREATE TRIGGER changed AFTER UPDATE OF pool, watts ON households BEGIN
  UPDATE pools SET households = households - 1, watts = watts - old.watts WHERE name = old.pool;
  INSERT INTO pools VALUES (new.pool, 1, new.watts)
    ON CONFLICT DO UPDATE SET households = households + 1, watts = watts + new.watts;
END;
CREATE TRIGGER removed AFTER DELETE ON households BEGIN
  UPDATE pools SET households = households - 1, watts = watts - old.watts WHERE name = old.pool;
  DELETE FROM kept WHERE id = old.id;
END;

CREATE TABLE pool_runs (
  pool TEXT PRIMARY KEY,
  run TEXT NOT NULL,
  outcome TEXT NOT NULL,
  refusal TEXT,
  households INTEGER NOT NULL,
  peak_kw REAL NOT NULL
);

-- Hashes of the ids that old key files, or the fleet file, must not bring back.
CREATE TABLE marks (mark TEXT NOT NULL, hash TEXT NOT NULL, PRIMARY KEY (mark, hash)) WITHOUT ROWID;

-- The host's own topics: how far it has read, and what it has yet to write.
CREATE TABLE offsets (topic TEXT NOT NULL, part INTEGER NOT NULL, next INTEGER NOT NULL, PRIMARY KEY (topic, part));
CREATE TABLE unsent_schedules (number INTEGER PRIMARY KEY AUTOINCREMENT, id TEXT NOT NULL UNIQUE);
CREATE TABLE unsent_refusals (number INTEGER PRIMARY KEY AUTOINCREMENT, id TEXT NOT NULL, body BLOB NOT NULL);

PRAGMA user_version = 1;
