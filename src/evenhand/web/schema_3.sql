-- From schema 2 to 3: every kind of division, and time to answer each of the organiser's steps.

ALTER TABLE divisions ADD COLUMN currency TEXT NOT NULL DEFAULT '';
ALTER TABLE divisions ADD COLUMN rent INTEGER NOT NULL DEFAULT 0;
ALTER TABLE divisions ADD COLUMN at_most INTEGER;
ALTER TABLE divisions ADD COLUMN per_group INTEGER;
-- The latest deadline that people were ever shown.
ALTER TABLE divisions ADD COLUMN latest_deadline INTEGER;
-- Nothing locks before this, for a link that somebody had used was replaced.
ALTER TABLE divisions ADD COLUMN held_until INTEGER;

ALTER TABLE people ADD COLUMN at_most INTEGER;
ALTER TABLE people ADD COLUMN former TEXT NOT NULL DEFAULT '[]';
-- How far she had come under links that were replaced: 'begun' or 'finished'.
ALTER TABLE people ADD COLUMN erased TEXT;

ALTER TABLE changes ADD COLUMN minor INTEGER NOT NULL DEFAULT 0;
ALTER TABLE changes ADD COLUMN made_at INTEGER;

-- The links of a division that was deleted once it had been locked. They say so for a while.
CREATE TABLE deleted_links (hash BLOB PRIMARY KEY, deleted_at INTEGER NOT NULL);

-- An item with seats has several holders. These results gave the absent the others' average.
UPDATE divisions SET outcome = json_set(outcome, '$.averaged', json('true')), holders = (
    SELECT json_group_array(json(CASE type WHEN 'null' THEN '[]' ELSE json_array(value) END))
    FROM json_each(divisions.holders)
) WHERE holders IS NOT NULL;

-- Whoever entered under the old rules confirms the new, with seven days to do so.
CREATE TEMP TABLE unfinished AS
    SELECT id, revision + 1 AS revision, kind, CAST(strftime('%s') AS INTEGER) AS now
    FROM divisions WHERE holders IS NULL AND invited_at IS NOT NULL;
INSERT INTO changes (division, revision, text, made_at) SELECT id, revision,
    'Evenhand''s rules have changed. Someone who never finishes now asks for nothing, and is not '
    || 'given the average of the others'' entries. After any correction there are at least 7 days '
    || 'to answer.' || CASE kind WHEN 'estate' THEN
    ' Nobody ends with less than their share of a sale, and what someone wants is sold less readily.'
    ELSE '' END, now FROM unfinished;
UPDATE people SET finished = 0 WHERE division IN (SELECT id FROM unfinished);
UPDATE divisions SET
    locked_at = NULL,
    handed_back_in = handed_back_in + (handed_back_in = revision),
    revision = revision + 1
    WHERE id IN (SELECT id FROM unfinished);
UPDATE divisions SET
    deadline_set_at = (SELECT now FROM unfinished),
    deadline = (SELECT now + 7 * 86400 FROM unfinished)
    WHERE id IN (SELECT id FROM unfinished WHERE deadline < now + 7 * 86400);
UPDATE divisions SET latest_deadline = deadline WHERE invited_at IS NOT NULL;
DROP TABLE unfinished;
