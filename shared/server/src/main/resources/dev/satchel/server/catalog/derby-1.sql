-- postgresql-1.sql is the same schema, and explains it. Derby ignores trailing spaces when it compares, in bytes too,
-- which is why a name ends in NUL.
CALL SYSCS_UTIL.SYSCS_SET_DATABASE_PROPERTY('derby.storage.pageSize', '16384');

CREATE TABLE repository (
  id VARCHAR(64) NOT NULL,
  head BIGINT NOT NULL,
  oldest BIGINT NOT NULL,
  folders BIGINT NOT NULL,
  longest_path INTEGER NOT NULL);

CREATE TABLE upkeep (
  catalog VARCHAR(64) NOT NULL,
  has_store BOOLEAN NOT NULL,
  turn BIGINT NOT NULL,
  swept BIGINT NOT NULL,
  backed_up BIGINT NOT NULL);

CREATE TABLE revision (
  revision BIGINT NOT NULL,
  upload VARCHAR(64) NOT NULL,
  author VARCHAR(64) NOT NULL,
  message VARCHAR(16000) NOT NULL,
  committed BIGINT NOT NULL);
CREATE UNIQUE INDEX revision_key ON revision (revision DESC);

CREATE TABLE node (
  parent BIGINT NOT NULL,
  name VARCHAR(400) FOR BIT DATA NOT NULL,
  died BIGINT NOT NULL,
  born BIGINT NOT NULL,
  folder BIGINT NOT NULL,
  modified BIGINT NOT NULL,
  executable BOOLEAN NOT NULL,
  bytes BIGINT NOT NULL,
  sha256 CHAR(32) FOR BIT DATA,
  root CHAR(32) FOR BIT DATA,
  root_level INTEGER NOT NULL,
  metadata BLOB(256K));
CREATE UNIQUE INDEX node_key ON node (parent, name, died);

CREATE TABLE folder (
  folder BIGINT NOT NULL,
  born BIGINT NOT NULL,
  parent BIGINT NOT NULL,
  name VARCHAR(400) FOR BIT DATA NOT NULL);
CREATE UNIQUE INDEX folder_key ON folder (folder, born DESC);

CREATE TABLE touch (
  folder BIGINT NOT NULL,
  revision BIGINT NOT NULL,
  lowest VARCHAR(400) FOR BIT DATA NOT NULL,
  highest VARCHAR(400) FOR BIT DATA NOT NULL);
CREATE INDEX touch_key ON touch (folder, revision DESC);

CREATE TABLE search_block (
  revision BIGINT NOT NULL,
  part INTEGER NOT NULL,
  signature VARCHAR(2048) FOR BIT DATA NOT NULL,
  entries BLOB(4M) NOT NULL);
CREATE UNIQUE INDEX search_block_key ON search_block (revision, part);

CREATE TABLE pack (
  pack BIGINT NOT NULL,
  bytes BIGINT NOT NULL,
  uses BIGINT NOT NULL,
  retired BIGINT,
  contents BLOB(4M));
CREATE UNIQUE INDEX pack_key ON pack (pack);
CREATE INDEX pack_retired ON pack (retired);

CREATE TABLE chunk (
  digest CHAR(32) FOR BIT DATA NOT NULL,
  pack BIGINT NOT NULL,
  starts INTEGER NOT NULL,
  bytes INTEGER NOT NULL);
CREATE INDEX chunk_key ON chunk (digest);

CREATE TABLE upload (
  upload VARCHAR(64) NOT NULL,
  owner VARCHAR(64) NOT NULL,
  state VARCHAR(16) NOT NULL,
  started BIGINT NOT NULL,
  touched BIGINT NOT NULL,
  bytes BIGINT NOT NULL,
  revision BIGINT);
CREATE UNIQUE INDEX upload_key ON upload (upload);
CREATE INDEX upload_state ON upload (state, upload);
CREATE INDEX upload_owner ON upload (owner, state);

CREATE TABLE lease (
  upload VARCHAR(64) NOT NULL,
  pack BIGINT NOT NULL);
CREATE UNIQUE INDEX lease_key ON lease (upload, pack);
CREATE INDEX lease_pack ON lease (pack);

CREATE TABLE change_page (
  upload VARCHAR(64) NOT NULL,
  list VARCHAR(64) NOT NULL,
  ends INTEGER NOT NULL,
  starts INTEGER NOT NULL,
  body BLOB(4M) NOT NULL);
CREATE UNIQUE INDEX change_page_key ON change_page (upload, list, ends, starts);

CREATE TABLE tus_upload (
  upload VARCHAR(64) NOT NULL,
  metadata VARCHAR(16000) NOT NULL,
  joins VARCHAR(16000) NOT NULL,
  bytes BIGINT NOT NULL,
  received BIGINT NOT NULL,
  turn BIGINT NOT NULL);
CREATE UNIQUE INDEX tus_upload_key ON tus_upload (upload);

CREATE TABLE tus_piece (
  upload VARCHAR(64) NOT NULL,
  starts BIGINT NOT NULL,
  bytes BIGINT NOT NULL,
  root CHAR(32) FOR BIT DATA NOT NULL,
  root_level INTEGER NOT NULL);
CREATE UNIQUE INDEX tus_piece_key ON tus_piece (upload, starts);

CREATE TABLE token (
  name VARCHAR(64) NOT NULL,
  role VARCHAR(16) NOT NULL,
  digest CHAR(32) FOR BIT DATA NOT NULL,
  created BIGINT NOT NULL);
CREATE UNIQUE INDEX token_digest ON token (digest);

-- Writers take turns anyway, and a lock for each row would cost time and heap.
ALTER TABLE node LOCKSIZE TABLE;
ALTER TABLE chunk LOCKSIZE TABLE;

INSERT INTO upkeep VALUES ('', FALSE, 0, 0, 0);
INSERT INTO repository VALUES ('', 0, 0, 1, 0);
INSERT INTO node VALUES (0, X'00', 9223372036854775807, 0, 1, 0, FALSE, 0, NULL, NULL, 0, NULL);
