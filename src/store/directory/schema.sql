-- Format 1, to which format-2.sql adds.
-- What follows "Derived" is made again by a rebuild, and the encoding of its blobs may
-- change with any release. The rest changes only through a migration.

CREATE TABLE meta (key TEXT PRIMARY KEY, value NOT NULL) WITHOUT ROWID;

-- Every address that was ever loaded, cited or cancelled. Rows are never deleted.
CREATE TABLE entities (
    id      INTEGER PRIMARY KEY,
    address TEXT NOT NULL UNIQUE,
    state   INTEGER NOT NULL DEFAULT 0, -- 0 no record, 1 live, 2 retired, 3 erased
    version INTEGER,                    -- the last accepted one
    stamp   TEXT,                       -- its date, as the record gave it
    digest  INTEGER,
    class   TEXT,                       -- derived
    profile BLOB                        -- derived: what a link to it needs
);

CREATE TABLE versions (
    id       INTEGER PRIMARY KEY,
    entity   INTEGER NOT NULL,
    at       INTEGER NOT NULL, -- seconds since 1970
    outcome  TEXT NOT NULL,    -- accepted, rejected, deleted, absent
    origin   TEXT NOT NULL,
    dialect  TEXT,
    findings TEXT,             -- JSON
    record   TEXT
);
CREATE INDEX versions_of_entity ON versions (entity);
CREATE INDEX rejected_versions ON versions (entity) WHERE outcome = 'rejected';

-- Records too broken to be a version of anything, from the last import of each file.
CREATE TABLE unreadable (file TEXT NOT NULL, origin TEXT NOT NULL, number TEXT, cause TEXT NOT NULL);

-- Entity -1 is the document of terms, and -2 the ontology.
CREATE TABLE changes (
    position INTEGER PRIMARY KEY,
    entity   INTEGER NOT NULL,
    activity TEXT NOT NULL,
    at       INTEGER NOT NULL
);
CREATE INDEX changes_of_entity ON changes (entity);

CREATE TABLE decisions (
    entity   INTEGER NOT NULL,
    target   TEXT NOT NULL,
    verdict  TEXT NOT NULL,
    score    REAL,
    evidence TEXT NOT NULL,
    at       INTEGER NOT NULL,
    PRIMARY KEY (entity, target)
) WITHOUT ROWID;
CREATE INDEX decisions_by_target ON decisions (target);

-- Hashes of the addresses and headings of erased entities, so that links to them stay out.
CREATE TABLE erased (key INTEGER PRIMARY KEY);

-- Derived

CREATE TABLE publications (entity INTEGER PRIMARY KEY, ledger BLOB NOT NULL, triples BLOB NOT NULL);
CREATE TABLE citations (entity INTEGER PRIMARY KEY, citations BLOB NOT NULL);

-- The triples about `owner` that the links of `contributor` give.
-- A negative contributor is the main record of the parallel records that `owner` is among.
CREATE TABLE links (
    owner       INTEGER NOT NULL,
    contributor INTEGER NOT NULL,
    triples     BLOB NOT NULL,
    PRIMARY KEY (owner, contributor)
) WITHOUT ROWID;
CREATE INDEX links_by_contributor ON links (contributor);

-- What each record can be found under, and what each record's links have looked for.
CREATE TABLE offers (key INTEGER, entity INTEGER, PRIMARY KEY (key, entity)) WITHOUT ROWID;
CREATE TABLE needs (key INTEGER, entity INTEGER, PRIMARY KEY (key, entity)) WITHOUT ROWID;

CREATE TABLE codes (code BLOB PRIMARY KEY, uses INTEGER NOT NULL) WITHOUT ROWID;
