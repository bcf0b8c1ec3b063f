-- What format 2 changes in format 1. A new database is made by the same two steps.

-- An import owns the versions from `first_version` to `last_version`. Those ids are never used again.
CREATE TABLE imports (
    id            INTEGER PRIMARY KEY,
    at            INTEGER NOT NULL,
    source        TEXT NOT NULL,
    files         TEXT NOT NULL, -- JSON
    counts        TEXT NOT NULL, -- JSON: pairs of a number and what it counts
    first_version INTEGER NOT NULL,
    last_version  INTEGER NOT NULL,
    undone        INTEGER        -- when
);

-- A version's outcome may now also be `late`, when it came after a newer one, or `undone`.
ALTER TABLE versions ADD COLUMN datestamp TEXT; -- the digits of its OAI-PMH header's
ALTER TABLE unreadable ADD COLUMN import INTEGER;
ALTER TABLE decisions ADD COLUMN after_import INTEGER;

-- What OAI-PMH headers have said. A deletion that fitted no record has no entity.
CREATE TABLE items (
    key        INTEGER NOT NULL, -- a hash of the source and the identifier
    identifier TEXT NOT NULL,
    datestamp  TEXT,
    deleted    INTEGER NOT NULL,
    entity     INTEGER,
    import     INTEGER NOT NULL
);
CREATE INDEX items_by_key ON items (key);
CREATE INDEX items_of_entity ON items (entity);

-- Once the record `old` is retired it leads to `new`, by the operator's table or else by 035.
CREATE TABLE renumberings (
    old      INTEGER NOT NULL,
    new      INTEGER NOT NULL,
    import   INTEGER NOT NULL,
    by_table INTEGER NOT NULL,
    PRIMARY KEY (old, new, import)
) WITHOUT ROWID;

CREATE TABLE erasures (
    id       INTEGER PRIMARY KEY,
    at       INTEGER NOT NULL,
    subjects TEXT NOT NULL -- addresses, with a fragment for a stub, and a space between them
);

-- Hashes of the numbers, headings and names that an erasure keeps out.
CREATE TABLE bars (key INTEGER, erasure INTEGER, PRIMARY KEY (key, erasure)) WITHOUT ROWID;

-- Format 1 did not tell one erasure from another.
INSERT INTO erasures
SELECT 1, coalesce(max((SELECT max(at) FROM changes WHERE entity = id)), 0), group_concat(address, ' ')
FROM entities WHERE state = 3 HAVING count(*) > 0;
INSERT INTO bars SELECT key, 1 FROM erased;
DROP TABLE erased;

-- It kept a deletion's day with the entity alone.
UPDATE versions SET datestamp = (SELECT stamp FROM entities WHERE entities.id = entity)
WHERE id IN (SELECT version FROM entities WHERE state = 2 AND digest IS NULL) AND outcome = 'deleted';

-- A stamp that lay in the future when it came ranks below all others.
UPDATE entities SET stamp = '0'
WHERE stamp > (SELECT strftime('%Y%m%d%H%M%S', at + 86400, 'unixepoch') FROM versions WHERE id = version);
UPDATE versions SET datestamp = NULL
WHERE id IN (SELECT version FROM entities WHERE stamp = '0') AND datestamp IS NOT NULL;
