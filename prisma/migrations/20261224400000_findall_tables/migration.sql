-- Postgres stores a NUL or half a surrogate pair in a json column, but refuses to take such a value apart.
CREATE FUNCTION pg_temp.readable(json) RETURNS json LANGUAGE sql STRICT
  RETURN regexp_replace($1::text, '(?<!\\)((?:\\\\)*)\\u(?:0000|d[89a-f][0-9a-f]{2})', '\1', 'g')::json;

CREATE FUNCTION pg_temp.one_line(text) RETURNS bytea LANGUAGE sql
  RETURN convert_to(btrim(regexp_replace($1, '[ \t\r\n]+', ' ', 'g')), 'UTF8');

UPDATE steps SET input = pg_temp.readable(input) WHERE input IS NOT NULL;

-- Each kind of run gets a table.

CREATE TYPE run_kind AS ENUM ('findall', 'task');
ALTER TABLE runs
  ADD kind run_kind,
  ADD outage json,
  ADD answered_by text[] DEFAULT '{}',
  ALTER warnings SET DEFAULT '[]';
UPDATE runs SET
  kind = CASE WHEN id LIKE 'trun%' THEN 'task' ELSE 'findall' END::run_kind,
  answered_by = array_remove(ARRAY[
    CASE WHEN (usage ->> 'model_calls')::int > 0 THEN 'model' END,
    CASE WHEN (usage ->> 'searches')::int > 0 THEN 'search' END
  ], NULL);
ALTER TABLE runs ALTER kind SET NOT NULL;

CREATE TABLE findall_runs (
  run_id text PRIMARY KEY REFERENCES runs (id) ON DELETE CASCADE ON UPDATE CASCADE,
  generator generator NOT NULL,
  objective text NOT NULL,
  entity_type text NOT NULL,
  match_limit int NOT NULL,
  listed boolean NOT NULL DEFAULT false,
  in_review boolean NOT NULL DEFAULT false,
  plan json,
  leads_read int NOT NULL DEFAULT 0,
  leads_left boolean NOT NULL DEFAULT true,
  long_shots boolean NOT NULL DEFAULT false,
  stopped_by termination_reason,
  last_failure text,
  failures int NOT NULL DEFAULT 0,
  misses int NOT NULL DEFAULT 0,
  extra_patience int NOT NULL DEFAULT 0,
  generated int NOT NULL DEFAULT 0,
  matched int NOT NULL DEFAULT 0,
  unmatched int NOT NULL DEFAULT 0,
  discarded int NOT NULL DEFAULT 0,
  held int NOT NULL DEFAULT 0,
  rechecks_open int NOT NULL DEFAULT 0,
  rechecks_matched int NOT NULL DEFAULT 0,
  verdicts json NOT NULL DEFAULT '{}',
  odds json NOT NULL DEFAULT '{}',
  coverage json
);
INSERT INTO findall_runs (
  run_id, generator, objective, entity_type, match_limit, listed, in_review, plan, leads_read, leads_left, long_shots,
  stopped_by, last_failure, failures, misses, extra_patience, generated, matched, unmatched, discarded, held, odds, coverage
)
SELECT id, generator, objective, entity_type, match_limit, listed, in_review, plan, leads_read, leads_left, long_shots,
       CASE WHEN halting THEN stopped_before ELSE stopped_by END, CASE WHEN NOT halting THEN error END,
       failures, misses, extra_patience, generated, matched, unmatched, discarded, held, odds, coverage
FROM runs WHERE kind = 'findall';

CREATE TABLE tasks (
  run_id text PRIMARY KEY REFERENCES runs (id) ON DELETE CASCADE ON UPDATE CASCADE,
  assignment json NOT NULL,
  frame json,
  shape json,
  evidence json NOT NULL DEFAULT '[]',
  unread_results int NOT NULL DEFAULT 0,
  rounds int NOT NULL DEFAULT 0,
  output json
);
-- A task has at most one step, which held all that it had learnt.
INSERT INTO tasks
SELECT r.id, assignment, input -> 'frame', input -> 'shape', coalesce(input -> 'sources', '[]'),
       coalesce((input ->> 'unread')::int, 0), coalesce((input #>> '{investigation,rounds}')::int, 0), output
FROM runs r LEFT JOIN steps ON run_id = r.id WHERE r.kind = 'task';
INSERT INTO citations
SELECT run_id, sources.id FROM tasks, json_array_elements(evidence) AS found JOIN sources ON sources.id = found ->> 'id'
ON CONFLICT DO NOTHING;

CREATE TABLE task_questions (
  id bigserial PRIMARY KEY,
  run_id text NOT NULL REFERENCES tasks (run_id) ON DELETE CASCADE ON UPDATE CASCADE,
  question text NOT NULL,
  frame json NOT NULL,
  finding json
);
CREATE INDEX task_questions_run_id_id_idx ON task_questions (run_id, id);
INSERT INTO task_questions (run_id, question, frame, finding)
SELECT run_id, value ->> 'question', CASE list WHEN 'done' THEN input -> 'frame' ELSE value END, value -> 'finding'
FROM steps, unnest('{done,pending}'::text[]) AS list, json_array_elements(input -> 'investigation' -> list) WITH ORDINALITY
ORDER BY run_id, list, ordinality;

ALTER TABLE exclusions DROP CONSTRAINT exclusions_run_id_fkey,
  ADD FOREIGN KEY (run_id) REFERENCES findall_runs (run_id) ON DELETE CASCADE ON UPDATE CASCADE;
ALTER TABLE leads DROP CONSTRAINT leads_run_id_fkey,
  ADD FOREIGN KEY (run_id) REFERENCES findall_runs (run_id) ON DELETE CASCADE ON UPDATE CASCADE;
ALTER TABLE searches DROP CONSTRAINT searches_run_id_fkey,
  ADD FOREIGN KEY (run_id) REFERENCES findall_runs (run_id) ON DELETE CASCADE ON UPDATE CASCADE;
ALTER TABLE visits DROP CONSTRAINT visits_run_id_fkey,
  ADD FOREIGN KEY (run_id) REFERENCES findall_runs (run_id) ON DELETE CASCADE ON UPDATE CASCADE;
ALTER TABLE candidates DROP CONSTRAINT candidates_run_id_fkey,
  ADD FOREIGN KEY (run_id) REFERENCES findall_runs (run_id) ON DELETE CASCADE ON UPDATE CASCADE;

-- Conditions, enrichments and findings become rows.

CREATE TABLE conditions (
  id text PRIMARY KEY,
  run_id text NOT NULL REFERENCES findall_runs (run_id) ON DELETE CASCADE ON UPDATE CASCADE,
  position int NOT NULL,
  name text NOT NULL,
  description text NOT NULL,
  hash text NOT NULL
);
CREATE UNIQUE INDEX conditions_run_id_position_key ON conditions (run_id, position);
INSERT INTO conditions
SELECT 'condition_' || md5(id || ordinality), id, ordinality - 1, value ->> 'name', value ->> 'description',
       left(encode(sha256(pg_temp.one_line(entity_type) || '\x00'::bytea || pg_temp.one_line(value ->> 'description')), 'hex'), 32)
FROM runs, json_array_elements(pg_temp.readable(conditions)) WITH ORDINALITY WHERE kind = 'findall';
UPDATE findall_runs SET verdicts = counted.verdicts
FROM (
  SELECT run_id, json_object_agg(c.id, verdicts -> position) AS verdicts
  FROM conditions c JOIN runs r ON r.id = run_id WHERE verdicts -> position IS NOT NULL GROUP BY run_id
) AS counted
WHERE counted.run_id = findall_runs.run_id;

CREATE TABLE enrichments (
  id text PRIMARY KEY,
  run_id text NOT NULL REFERENCES findall_runs (run_id) ON DELETE CASCADE ON UPDATE CASCADE,
  position int NOT NULL,
  processor text NOT NULL,
  output_schema json NOT NULL,
  mcp_servers json NOT NULL
);
CREATE UNIQUE INDEX enrichments_run_id_position_key ON enrichments (run_id, position);
INSERT INTO enrichments
SELECT 'enrichment_' || md5(id || ordinality), id, ordinality - 1, value ->> 'processor', value -> 'output_schema',
       coalesce(value -> 'mcp_servers', '[]')
FROM runs, json_array_elements(pg_temp.readable(enrichments)) WITH ORDINALITY WHERE kind = 'findall';

CREATE TYPE verdict AS ENUM ('met', 'not_met', 'unknown');
CREATE TYPE confidence AS ENUM ('low', 'medium', 'high');
CREATE TYPE author AS ENUM ('model', 'rules');
CREATE TABLE findings (
  id bigserial PRIMARY KEY,
  candidate_id text NOT NULL,
  condition_id text,
  enrichment_id text,
  field text NOT NULL,
  verdict verdict,
  value json,
  reasoning text NOT NULL,
  confidence confidence NOT NULL,
  citations json NOT NULL,
  parts json,
  places json,
  missing text,
  retryable boolean NOT NULL DEFAULT false,
  author author NOT NULL,
  model text,
  created_at timestamptz(3) NOT NULL DEFAULT CURRENT_TIMESTAMP
);
-- No finding had a date, so each gets the earliest that it can have. Nor is it known which model filled in a field.
WITH fields AS (
  SELECT DISTINCT ON (run_id, field) run_id, field, id
  FROM enrichments, LATERAL (
    SELECT json_object_keys(members) FROM (SELECT output_schema #> '{json_schema,properties}' AS members) AS root
    WHERE json_typeof(members) = 'object'
  ) AS keys (field)
)
INSERT INTO findings (
  candidate_id, condition_id, enrichment_id, field, verdict, value, reasoning, confidence, citations, parts, places, missing,
  retryable, author, model, created_at
)
SELECT c.id, conditions.id, filled.id, f.field, f.verdict, f.value, f.reasoning, f.confidence, f.citations, f.parts, f.places,
       f.missing,
       filled.id IS NOT NULL AND f.value IS NULL
         AND (f.reasoning LIKE 'Could not be looked up.%' OR f.reasoning LIKE '%Not every source could be read:%'),
       CASE r.judge WHEN 'rules' THEN 'rules' ELSE 'model' END::author,
       CASE WHEN f.verdict IS NOT NULL THEN nullif(r.judge, 'rules') END, r.created_at
FROM candidates c
JOIN runs r ON r.id = c.run_id
CROSS JOIN ROWS FROM (
  json_to_recordset(pg_temp.readable(c.findings)) AS (
    field text, verdict verdict, value json, reasoning text, confidence confidence, citations json, parts json, places json,
    missing text
  )
) WITH ORDINALITY AS f
LEFT JOIN conditions ON conditions.run_id = c.run_id AND conditions.name = f.field
LEFT JOIN fields ON fields.run_id = c.run_id AND fields.field = f.field
-- A schema with $ref or allOf at its root names its fields further down.
CROSS JOIN LATERAL (
  SELECT CASE WHEN f.verdict IS NULL THEN coalesce(fields.id, (
    SELECT id FROM enrichments
    WHERE run_id = c.run_id AND strpos(output_schema::text, to_json(f.field)::text || ':') > 0
    ORDER BY output_schema #> '{json_schema,properties}' IS NOT NULL, position LIMIT 1
  )) END
) AS filled (id)
ORDER BY c.run_id, c.position, f.ordinality;
CREATE UNIQUE INDEX findings_candidate_id_field_key ON findings (candidate_id, field);
CREATE INDEX findings_condition_id_idx ON findings (condition_id);
CREATE INDEX findings_enrichment_id_idx ON findings (enrichment_id);
ALTER TABLE findings
  ADD FOREIGN KEY (candidate_id) REFERENCES candidates (id) ON DELETE CASCADE ON UPDATE CASCADE,
  ADD FOREIGN KEY (condition_id) REFERENCES conditions (id) ON DELETE CASCADE ON UPDATE CASCADE,
  ADD FOREIGN KEY (enrichment_id) REFERENCES enrichments (id) ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE candidates
  DROP findings,
  ADD is_recheck boolean NOT NULL DEFAULT false,
  ADD retryable boolean NOT NULL DEFAULT false;
UPDATE candidates SET retryable = true WHERE discard_reason LIKE 'Could not be judged.%';

-- Prospects and the state of visits leave the steps.

CREATE TABLE prospects (
  id bigserial PRIMARY KEY,
  run_id text NOT NULL REFERENCES findall_runs (run_id) ON DELETE CASCADE ON UPDATE CASCADE,
  key text NOT NULL,
  fits int,
  is_linked boolean NOT NULL
);
CREATE UNIQUE INDEX prospects_run_id_key_key ON prospects (run_id, key);

ALTER TABLE sightings RENAME TO mentions;
ALTER SEQUENCE sightings_id_seq RENAME TO mentions_id_seq;
ALTER INDEX sightings_pkey RENAME TO mentions_pkey;
ALTER INDEX sightings_run_id_id_idx RENAME TO mentions_run_id_id_idx;
ALTER INDEX sightings_candidate_id_idx RENAME TO mentions_candidate_id_idx;
ALTER INDEX sightings_source_id_idx RENAME TO mentions_source_id_idx;
ALTER TABLE mentions RENAME CONSTRAINT sightings_candidate_id_fkey TO mentions_candidate_id_fkey;
ALTER TABLE mentions RENAME CONSTRAINT sightings_source_id_fkey TO mentions_source_id_fkey;
ALTER TABLE mentions
  DROP CONSTRAINT sightings_run_id_fkey,
  ADD FOREIGN KEY (run_id) REFERENCES findall_runs (run_id) ON DELETE CASCADE ON UPDATE CASCADE,
  ALTER candidate_id DROP NOT NULL,
  ADD prospect_id bigint REFERENCES prospects (id) ON DELETE CASCADE ON UPDATE CASCADE,
  ADD description text,
  ADD visit_id bigint REFERENCES visits (id) ON DELETE CASCADE ON UPDATE CASCADE;
CREATE INDEX mentions_prospect_id_idx ON mentions (prospect_id);
CREATE INDEX mentions_visit_id_idx ON mentions (visit_id);

-- The entries of a list had no key, and a name that came again while its step was under way had a second step.
UPDATE steps SET key = md5(id::text)
WHERE kind IN ('identify', 'admit')
  AND (key IS NULL OR EXISTS (SELECT FROM steps later WHERE (later.run_id, later.key) = (steps.run_id, steps.key) AND later.id > steps.id));
INSERT INTO prospects (id, run_id, key, fits, is_linked)
SELECT id, run_id, key, fits, kind = 'identify' FROM steps WHERE kind IN ('identify', 'admit');
SELECT setval('prospects_id_seq', max(id)) FROM prospects;
INSERT INTO mentions (run_id, prospect_id, name, description, url, linked, source_id, own, visit_id, publisher)
SELECT s.run_id, s.id, value ->> 'name', value ->> 'description', value ->> 'url', '{}', sources.id,
       coalesce((value #>> '{source,own}')::boolean, false), (value #>> '{visit,id}')::bigint, value #>> '{visit,publisher}'
FROM (SELECT * FROM steps WHERE kind IN ('identify', 'admit') OFFSET 0) AS s
CROSS JOIN json_array_elements(s.input) WITH ORDINALITY
LEFT JOIN sources ON sources.id = value #>> '{source,id}'
ORDER BY s.id, ordinality;

ALTER TABLE visits
  ADD result json,
  ADD part int NOT NULL DEFAULT 0,
  ADD barren int NOT NULL DEFAULT 0,
  ADD retryable boolean NOT NULL DEFAULT false;
UPDATE visits SET retryable = true WHERE failure IS NOT NULL;
UPDATE visits SET result = input -> 'result', part = (input ->> 'part')::int, barren = (input ->> 'barren')::int
FROM steps WHERE kind = 'read' AND visits.id = (input ->> 'visitId')::bigint;

-- Steps keep only ids.

ALTER TABLE steps ALTER kind TYPE text;
DROP TYPE step_kind;
UPDATE steps SET kind = CASE kind WHEN 'plan' THEN 'split' ELSE 'question' END
WHERE kind IN ('plan', 'explore') AND run_id IN (SELECT run_id FROM tasks);
UPDATE steps SET input = CASE
  WHEN kind = 'search' THEN input
  WHEN kind = 'read' THEN json_build_object('visitId', input ->> 'visitId')
  WHEN kind IN ('identify', 'admit') THEN json_build_object('prospectId', id::text)
  WHEN kind = 'evaluate' THEN json_build_object('candidateId', candidate_id)
  WHEN kind = 'enrich' THEN json_build_object('candidateId', candidate_id, 'enrichmentId', (
    SELECT id FROM enrichments WHERE run_id = steps.run_id AND position = (input ->> 'enrichment')::int
  ))
  WHEN kind = 'question' THEN json_build_object('questionId', (
    SELECT min(id)::text FROM task_questions WHERE run_id = steps.run_id AND finding IS NULL
  ))
  ELSE '{}'
END;
ALTER TABLE steps DROP candidate_id, DROP publishers, ALTER input SET DEFAULT '{}', ALTER input SET NOT NULL;
ALTER TABLE steps RENAME fits TO lane;

CREATE TABLE step_answers (
  step_id bigint NOT NULL REFERENCES steps (id) ON DELETE CASCADE ON UPDATE CASCADE,
  key text NOT NULL,
  json text NOT NULL,
  PRIMARY KEY (step_id, key)
);

CREATE TABLE charges (
  run_id text NOT NULL REFERENCES runs (id) ON DELETE CASCADE ON UPDATE CASCADE,
  id text NOT NULL,
  PRIMARY KEY (run_id, id)
);

-- The lifecycle.

UPDATE runs SET termination_reason = stopped_by WHERE halting AND status NOT IN ('completed', 'failed', 'cancelled');
UPDATE runs SET error = NULL
WHERE termination_reason IS NULL OR termination_reason NOT IN ('error_occurred', 'timeout', 'insufficient_funds');
ALTER TABLE runs
  DROP generator, DROP assignment, DROP output, DROP objective, DROP entity_type, DROP conditions, DROP enrichments,
  DROP match_limit, DROP listed, DROP in_review, DROP stopped_by, DROP stopped_before, DROP halting, DROP plan,
  DROP leads_read, DROP leads_left, DROP long_shots, DROP generated, DROP matched, DROP unmatched, DROP discarded, DROP held,
  DROP misses, DROP extra_patience, DROP failures, DROP unenriched, DROP verdicts, DROP odds, DROP coverage;
DROP INDEX runs_deadline_idx;
CREATE INDEX runs_status_idx ON runs (status);

ALTER TABLE receipts RENAME TO idempotency_records;
ALTER INDEX receipts_pkey RENAME TO idempotency_records_pkey;
ALTER INDEX receipts_run_id_idx RENAME TO idempotency_records_run_id_idx;
ALTER TABLE idempotency_records RENAME CONSTRAINT receipts_run_id_fkey TO idempotency_records_run_id_fkey;

-- The cache keeps a page's failure for two minutes, and its form has changed.
DELETE FROM pages WHERE source_id IS NULL;

DROP FUNCTION pg_temp.readable, pg_temp.one_line;
