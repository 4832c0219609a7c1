-- Times are milliseconds since 1970. docs/formats.md describes the BLOBs.
CREATE TABLE txn (
  id VARCHAR(64) NOT NULL PRIMARY KEY,
  kind VARCHAR(16) NOT NULL,
  remote VARCHAR(8000) NOT NULL,
  name VARCHAR(200),
  message VARCHAR(8000) NOT NULL,
  state VARCHAR(16) NOT NULL DEFAULT 'open',
  finished BOOLEAN NOT NULL DEFAULT FALSE,
  detached BOOLEAN NOT NULL DEFAULT FALSE,
  created BIGINT NOT NULL,
  updated BIGINT NOT NULL,
  turn BIGINT NOT NULL DEFAULT 0,
  place BIGINT NOT NULL DEFAULT 0,
  changes INTEGER NOT NULL DEFAULT 0,
  bytes BIGINT NOT NULL DEFAULT 0,
  bytes_sent BIGINT NOT NULL DEFAULT 0,
  edition INTEGER NOT NULL DEFAULT 0,
  reach VARCHAR(16) NOT NULL DEFAULT 'NONE',
  private_copy VARCHAR(16) NOT NULL DEFAULT 'NONE',
  on_conflict VARCHAR(16),
  problem BLOB,
  receipt BLOB
);

CREATE TABLE moment (
  txn VARCHAR(64) NOT NULL,
  number BIGINT NOT NULL,
  happened BIGINT NOT NULL,
  state VARCHAR(16) NOT NULL,
  cause VARCHAR(200) NOT NULL,
  problem BLOB,
  PRIMARY KEY (txn, number)
);

CREATE TABLE gesture (
  txn VARCHAR(64) NOT NULL,
  number BIGINT NOT NULL,
  name VARCHAR(1000) NOT NULL,
  status VARCHAR(16) NOT NULL,
  turn BIGINT NOT NULL,
  PRIMARY KEY (txn, number)
);

CREATE TABLE step_block (
  txn VARCHAR(64) NOT NULL,
  number BIGINT NOT NULL,
  gesture BIGINT NOT NULL,
  undone BOOLEAN NOT NULL,
  steps INTEGER NOT NULL,
  bytes BIGINT NOT NULL,
  data BLOB NOT NULL,
  PRIMARY KEY (txn, number)
);

CREATE TABLE block (
  txn VARCHAR(64) NOT NULL,
  section VARCHAR(16) NOT NULL,
  name VARCHAR(1000) NOT NULL,
  data BLOB NOT NULL,
  PRIMARY KEY (txn, section, name)
);

CREATE TABLE request (
  id VARCHAR(200) NOT NULL PRIMARY KEY,
  txn VARCHAR(64) NOT NULL,
  made BIGINT NOT NULL
);

CREATE TABLE remote (
  number INTEGER NOT NULL,
  address VARCHAR(8000) NOT NULL,
  revision BIGINT,
  heard BIGINT,
  log BLOB
);

CREATE TABLE cache_page (
  remote INTEGER NOT NULL,
  folder VARCHAR(4200) NOT NULL,
  bound VARCHAR(260) NOT NULL,
  data BLOB NOT NULL,
  PRIMARY KEY (remote, folder, bound)
);
