-- A copy of a chunk that was found not to have its digest. Its row moves here from chunk, so that uploads find it
-- missing, and moves back if it is ever read sound. pack is 0 for a chunk that a file needs and no pack is known to hold.
CREATE TABLE damaged_chunk (
  digest BYTEA NOT NULL,
  pack BIGINT NOT NULL,
  starts INTEGER NOT NULL,
  bytes INTEGER NOT NULL,
  finding BIGINT NOT NULL,
  PRIMARY KEY (digest, pack));
CREATE INDEX damaged_chunk_pack ON damaged_chunk (pack);

-- Each SHA-256 that a sender has given for content of more than one chunk. verdict is 0 until the server has worked it
-- out, then 1 if it is true and 2 if it is false. tried is when the scrub last began to read the content.
CREATE TABLE file_digest (
  sha256 BYTEA NOT NULL,
  root BYTEA NOT NULL,
  root_level INTEGER NOT NULL,
  bytes BIGINT NOT NULL,
  verdict INTEGER NOT NULL,
  tried BIGINT NOT NULL,
  PRIMARY KEY (sha256, root, root_level, bytes));
CREATE INDEX file_digest_verdict ON file_digest (verdict, tried);
INSERT INTO file_digest
  SELECT DISTINCT sha256, COALESCE(root, sha256), root_level, bytes, 0, 0 FROM node WHERE root_level > 0;

-- One row, about this database and not its history, like upkeep. findings counts the times that damage was recorded.
-- step and step_token are what this catalog last wrote to its store, when step_head was its newest revision.
-- unchecked_before is when it began to, until a sweep has seen that the store was not ahead by then.
-- A scrub is under way while scrub_began is after scrub_done, and has read the packs up to the id scrub_after.
CREATE TABLE upkeep_progress (
  served BOOLEAN NOT NULL,
  sweep_done BIGINT NOT NULL,
  findings BIGINT NOT NULL,
  step BIGINT NOT NULL,
  step_token VARCHAR(64) NOT NULL,
  step_head BIGINT NOT NULL,
  unchecked_before BIGINT NOT NULL,
  scrub_began BIGINT NOT NULL,
  scrub_done BIGINT NOT NULL,
  scrub_after BIGINT);
INSERT INTO upkeep_progress
  SELECT head > 0 OR EXISTS (SELECT 1 FROM token), swept, 0, 0, '', 0, 0, 0, 0, NULL FROM upkeep, repository;
