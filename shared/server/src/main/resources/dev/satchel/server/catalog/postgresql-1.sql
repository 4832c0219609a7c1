-- Times are milliseconds since 1970. A name is CESU-8 and a NUL, whose bytes sort as paths do.

-- One row. A commit locks it, so revisions are made one at a time.
CREATE TABLE repository (
  id VARCHAR(64) NOT NULL,
  head BIGINT NOT NULL,
  oldest BIGINT NOT NULL,
  folders BIGINT NOT NULL,
  longest_path INTEGER NOT NULL);

-- One row, about this database and not its history, so a backup leaves it out. Only the sweep that took the latest
-- turn may drop anything.
CREATE TABLE upkeep (
  catalog VARCHAR(64) NOT NULL,
  has_store BOOLEAN NOT NULL,
  turn BIGINT NOT NULL,
  swept BIGINT NOT NULL,
  backed_up BIGINT NOT NULL);

CREATE TABLE revision (
  revision BIGINT PRIMARY KEY,
  upload VARCHAR(64) NOT NULL,
  author VARCHAR(64) NOT NULL,
  message TEXT NOT NULL,
  committed BIGINT NOT NULL);

-- One version of a file or folder, seen by the revisions from born to before died. folder is 0 for a file.
CREATE TABLE node (
  parent BIGINT NOT NULL,
  name BYTEA NOT NULL,
  died BIGINT NOT NULL,
  born BIGINT NOT NULL,
  folder BIGINT NOT NULL,
  modified BIGINT NOT NULL,
  executable BOOLEAN NOT NULL,
  bytes BIGINT NOT NULL,
  sha256 BYTEA,
  root BYTEA,
  root_level INTEGER NOT NULL,
  metadata BYTEA,
  PRIMARY KEY (parent, name, died));

-- The way up from a folder, which spares every file an index entry.
CREATE TABLE folder (
  folder BIGINT NOT NULL,
  born BIGINT NOT NULL,
  parent BIGINT NOT NULL,
  name BYTEA NOT NULL,
  PRIMARY KEY (folder, born));

-- The names in a folder at or below which a revision changed something.
CREATE TABLE touch (
  folder BIGINT NOT NULL,
  revision BIGINT NOT NULL,
  lowest BYTEA NOT NULL,
  highest BYTEA NOT NULL);
CREATE INDEX touch_key ON touch (folder, revision);

CREATE TABLE search_block (
  revision BIGINT NOT NULL,
  part INTEGER NOT NULL,
  signature BYTEA NOT NULL,
  entries BYTEA NOT NULL,
  PRIMARY KEY (revision, part));

-- uses counts the leases ever taken, so that a sweep can tell that one came while it worked. A retired pack
-- waits for its last readers. With retired at -1, the row only bars the id of a pack that was never named.
CREATE TABLE pack (
  pack BIGINT PRIMARY KEY,
  bytes BIGINT NOT NULL,
  uses BIGINT NOT NULL,
  retired BIGINT,
  contents BYTEA);
CREATE INDEX pack_retired ON pack (retired) WHERE retired IS NOT NULL;

-- A chunk may be in several packs until the next sweep, so uploads never wait for each other.
CREATE TABLE chunk (
  digest BYTEA NOT NULL,
  pack BIGINT NOT NULL,
  starts INTEGER NOT NULL,
  bytes INTEGER NOT NULL);
CREATE INDEX chunk_key ON chunk (digest);

CREATE TABLE upload (
  upload VARCHAR(64) COLLATE "C" PRIMARY KEY,
  owner VARCHAR(64) NOT NULL,
  state VARCHAR(16) NOT NULL,
  started BIGINT NOT NULL,
  touched BIGINT NOT NULL,
  bytes BIGINT NOT NULL,
  revision BIGINT);
CREATE INDEX upload_state ON upload (upload) WHERE state = 'OPEN';
CREATE INDEX upload_owner ON upload (owner) WHERE state = 'OPEN';

CREATE TABLE lease (
  upload VARCHAR(64) NOT NULL,
  pack BIGINT NOT NULL,
  PRIMARY KEY (upload, pack));
CREATE INDEX lease_pack ON lease (pack);

CREATE TABLE change_page (
  upload VARCHAR(64) NOT NULL,
  list VARCHAR(64) NOT NULL,
  ends INTEGER NOT NULL,
  starts INTEGER NOT NULL,
  body BYTEA NOT NULL,
  PRIMARY KEY (upload, list, ends, starts));

-- What tus adds to an upload. Its length in bytes is -1 while it is deferred.
CREATE TABLE tus_upload (
  upload VARCHAR(64) PRIMARY KEY,
  metadata VARCHAR(16000) NOT NULL,
  joins VARCHAR(16000) NOT NULL,
  bytes BIGINT NOT NULL,
  received BIGINT NOT NULL,
  turn BIGINT NOT NULL);

CREATE TABLE tus_piece (
  upload VARCHAR(64) NOT NULL,
  starts BIGINT NOT NULL,
  bytes BIGINT NOT NULL,
  root BYTEA NOT NULL,
  root_level INTEGER NOT NULL,
  PRIMARY KEY (upload, starts));

CREATE TABLE token (
  name VARCHAR(64) PRIMARY KEY,
  role VARCHAR(16) NOT NULL,
  digest BYTEA NOT NULL UNIQUE,
  created BIGINT NOT NULL);

INSERT INTO upkeep VALUES ('', FALSE, 0, 0, 0);
INSERT INTO repository VALUES ('', 0, 0, 1, 0);
INSERT INTO node VALUES (0, decode('00', 'hex'), 9223372036854775807, 0, 1, 0, FALSE, 0, NULL, NULL, 0, NULL);
