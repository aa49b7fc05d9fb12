CREATE TYPE "scope" AS ENUM ('read', 'write', 'admin');

ALTER TYPE "termination_reason" ADD VALUE 'insufficient_funds';

ALTER TABLE "workspaces"
    ADD COLUMN "former_secret" TEXT,
    ADD COLUMN "former_secret_until" TIMESTAMPTZ(3),
    ADD COLUMN "credit_usd" DECIMAL(20,9),
    ADD COLUMN "max_active_runs" INTEGER,
    ADD COLUMN "max_runs_per_hour" INTEGER,
    ADD COLUMN "max_streams" INTEGER,
    ADD COLUMN "hour_ends_at" TIMESTAMPTZ(3),
    ADD COLUMN "runs_this_hour" INTEGER NOT NULL DEFAULT 0;

ALTER TABLE "api_keys"
    ADD COLUMN "id" TEXT,
    ADD COLUMN "scope" "scope",
    ADD COLUMN "first" BOOLEAN NOT NULL DEFAULT false,
    ADD COLUMN "revoked_at" TIMESTAMPTZ(3);

-- A key could do anything in its workspace, and still can.
UPDATE "api_keys"
SET "id" = 'key_' || replace(gen_random_uuid()::text, '-', ''), "scope" = 'admin', "first" = ("workspace_id" = 'default' AND "name" = 'first');

ALTER TABLE "api_keys" ALTER COLUMN "id" SET NOT NULL, ALTER COLUMN "scope" SET NOT NULL;

CREATE UNIQUE INDEX "api_keys_id_key" ON "api_keys"("id");

ALTER TABLE "runs"
    ADD COLUMN "max_cost_usd" DOUBLE PRECISION,
    ADD COLUMN "timeout_seconds" DOUBLE PRECISION;

-- Usage did not record which model or provider it went to, so it cannot be priced now.
UPDATE "runs"
SET "usage" = (
    "usage"::jsonb || CASE
        WHEN ("usage"->>'model_calls')::bigint + ("usage"->>'searches')::bigint = 0 THEN '{"cost_usd": 0, "unpriced": []}'
        ELSE '{"cost_usd": null, "unpriced": ["calls made before Muster kept prices"]}'
    END::jsonb
)::json;

CREATE TABLE "tokens" (
    "hash" TEXT NOT NULL,
    "key_id" TEXT NOT NULL,
    "run_id" TEXT NOT NULL,
    "expires_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "tokens_pkey" PRIMARY KEY ("hash")
);

CREATE TABLE "stream_leases" (
    "id" TEXT NOT NULL,
    "workspace_id" TEXT NOT NULL,
    "expires_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "stream_leases_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "receipts" (
    "id" TEXT NOT NULL,
    "request" TEXT NOT NULL,
    "run_id" TEXT NOT NULL,
    "reply" TEXT NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "receipts_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "processes" (
    "id" TEXT NOT NULL,
    "role" TEXT NOT NULL,
    "metrics" JSON NOT NULL,
    "seen_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "processes_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "citations" (
    "run_id" TEXT NOT NULL,
    "source_id" TEXT NOT NULL,

    CONSTRAINT "citations_pkey" PRIMARY KEY ("run_id","source_id")
);

INSERT INTO "citations" ("run_id", "source_id")
SELECT DISTINCT "quoting"."run_id", "sources"."id"
FROM (
    SELECT "run_id", "findings"::text AS "text" FROM "candidates"
    UNION ALL
    SELECT "id", "output"::text FROM "runs" WHERE "output" IS NOT NULL
) AS "quoting"
CROSS JOIN LATERAL regexp_matches("quoting"."text", 'source_[0-9a-f]{32}', 'g') AS "found"
JOIN "sources" ON "sources"."id" = "found"[1];

CREATE INDEX "tokens_run_id_idx" ON "tokens"("run_id");
CREATE INDEX "stream_leases_workspace_id_idx" ON "stream_leases"("workspace_id");
CREATE INDEX "receipts_run_id_idx" ON "receipts"("run_id");
CREATE INDEX "citations_source_id_idx" ON "citations"("source_id");
CREATE INDEX "pages_source_id_idx" ON "pages"("source_id");
CREATE INDEX "leads_source_id_idx" ON "leads"("source_id");
CREATE INDEX "sightings_source_id_idx" ON "sightings"("source_id");

ALTER TABLE "tokens" ADD CONSTRAINT "tokens_key_id_fkey" FOREIGN KEY ("key_id") REFERENCES "api_keys"("id") ON DELETE CASCADE ON UPDATE CASCADE;
ALTER TABLE "tokens" ADD CONSTRAINT "tokens_run_id_fkey" FOREIGN KEY ("run_id") REFERENCES "runs"("id") ON DELETE CASCADE ON UPDATE CASCADE;
ALTER TABLE "stream_leases" ADD CONSTRAINT "stream_leases_workspace_id_fkey" FOREIGN KEY ("workspace_id") REFERENCES "workspaces"("id") ON DELETE CASCADE ON UPDATE CASCADE;
ALTER TABLE "receipts" ADD CONSTRAINT "receipts_run_id_fkey" FOREIGN KEY ("run_id") REFERENCES "runs"("id") ON DELETE CASCADE ON UPDATE CASCADE;
ALTER TABLE "citations" ADD CONSTRAINT "citations_run_id_fkey" FOREIGN KEY ("run_id") REFERENCES "runs"("id") ON DELETE CASCADE ON UPDATE CASCADE;
ALTER TABLE "citations" ADD CONSTRAINT "citations_source_id_fkey" FOREIGN KEY ("source_id") REFERENCES "sources"("id") ON DELETE CASCADE ON UPDATE CASCADE;
