-- The id that the remote knows it by, where its own has been used there for something else.
ALTER TABLE txn ADD COLUMN delivery_id VARCHAR(64);
-- The later queued upload that writes all that this one does, or empty.
ALTER TABLE txn ADD COLUMN superseded_by VARCHAR(64) NOT NULL DEFAULT '';
ALTER TABLE txn ADD COLUMN custody VARCHAR(16) NOT NULL DEFAULT 'NONE';
-- Whether the server still had its commit after a later one of this home.
ALTER TABLE txn ADD COLUMN confirmed BOOLEAN NOT NULL DEFAULT FALSE;

-- Which server answers at an address, and the address that was corrected to this one since it was last asked.
CREATE TABLE server_identity (
  address VARCHAR(8000) NOT NULL,
  server VARCHAR(200),
  former VARCHAR(8000)
);

CREATE INDEX txn_state ON txn (state, confirmed);
CREATE INDEX txn_superseded ON txn (superseded_by, finished);
CREATE INDEX txn_custody ON txn (custody, finished);
CREATE INDEX txn_turn ON txn (turn DESC);

UPDATE txn SET custody = 'HELD' WHERE finished = FALSE AND id IN (SELECT txn FROM block WHERE section = 'copies');
-- Format 1 kept the option of a commit that had failed.
UPDATE txn SET on_conflict = NULL WHERE state = 'open';
-- Format 1 left out of a private copy what the remote had at the time.
UPDATE txn SET private_copy = 'NONE' WHERE private_copy = 'KEPT'
  AND id IN (SELECT txn FROM block WHERE section IN ('notes', 'unchanged'));
