-- One schema for SQLite and PostgreSQL. A document that is NULL was taken down.

CREATE TABLE shares (
    id TEXT NOT NULL PRIMARY KEY,
    document TEXT
);

CREATE TABLE collections (
    id TEXT NOT NULL PRIMARY KEY,
    secret_hash TEXT NOT NULL,
    version BIGINT NOT NULL,
    document TEXT
);

-- One row. Every writer updates it first, so writers take turns and the total is exact.
CREATE TABLE storage (
    used_bytes BIGINT NOT NULL
);

INSERT INTO storage (used_bytes) VALUES (0);
