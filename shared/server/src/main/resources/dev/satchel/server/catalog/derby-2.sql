-- postgresql-2.sql is the same schema, and explains it.
CREATE TABLE damaged_chunk (
  digest CHAR(32) FOR BIT DATA NOT NULL,
  pack BIGINT NOT NULL,
  starts INTEGER NOT NULL,
  bytes INTEGER NOT NULL,
  finding BIGINT NOT NULL);
CREATE UNIQUE INDEX damaged_chunk_key ON damaged_chunk (digest, pack);
CREATE INDEX damaged_chunk_pack ON damaged_chunk (pack);

CREATE TABLE file_digest (
  sha256 CHAR(32) FOR BIT DATA NOT NULL,
  root CHAR(32) FOR BIT DATA NOT NULL,
  root_level INTEGER NOT NULL,
  bytes BIGINT NOT NULL,
  verdict INTEGER NOT NULL,
  tried BIGINT NOT NULL);
CREATE UNIQUE INDEX file_digest_key ON file_digest (sha256, root, root_level, bytes);
CREATE INDEX file_digest_verdict ON file_digest (verdict, tried);
INSERT INTO file_digest
  SELECT DISTINCT sha256, COALESCE(root, sha256), root_level, bytes, 0, 0 FROM node WHERE root_level > 0;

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
INSERT INTO upkeep_progress (
    served, sweep_done, findings, step, step_token, step_head, unchecked_before, scrub_began, scrub_done)
  SELECT head > 0 OR (SELECT COUNT(*) FROM token) > 0, swept, 0, 0, '', 0, 0, 0, 0 FROM upkeep, repository;
