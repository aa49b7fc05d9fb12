CREATE TYPE "standing" AS ENUM ('matched', 'lapsed', 'unmatched', 'excluded');

ALTER TABLE "runs" ADD COLUMN "pages_after" TIMESTAMPTZ(3);

ALTER TABLE "documents" ADD COLUMN "added_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP;

UPDATE "documents" SET "added_at" = "sources"."created_at" FROM "sources" WHERE "sources"."id" = "documents"."source_id";

CREATE TABLE "monitors" (
    "id" TEXT NOT NULL,
    "workspace_id" TEXT NOT NULL,
    "reference_id" TEXT NOT NULL,
    "template" JSON NOT NULL,
    "schedule" TEXT NOT NULL,
    "cron" TEXT NOT NULL,
    "timezone" TEXT NOT NULL,
    "match_limit" INTEGER NOT NULL,
    "recheck" BOOLEAN NOT NULL,
    "stale_after_days" DOUBLE PRECISION NOT NULL,
    "max_cost_usd" DOUBLE PRECISION,
    "webhook" JSON,
    "metadata" JSON NOT NULL,
    "due_at" TIMESTAMPTZ(3),
    "open_run_id" TEXT,
    "last_round" INTEGER NOT NULL DEFAULT 0,
    "last_delivery" INTEGER NOT NULL DEFAULT 0,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "modified_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "monitors_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "rounds" (
    "monitor_id" TEXT NOT NULL,
    "number" INTEGER NOT NULL,
    "run_id" TEXT,
    "slot" TIMESTAMPTZ(3),
    "outcome" JSON,
    "report" JSON,
    "started_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "rounds_pkey" PRIMARY KEY ("monitor_id","number")
);

CREATE TABLE "entities" (
    "id" BIGSERIAL NOT NULL,
    "monitor_id" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "url" TEXT NOT NULL,
    "aliases" JSON NOT NULL,
    "standing" "standing" NOT NULL,
    "judged_at" TIMESTAMPTZ(3),
    "record" JSON,
    "source_ids" TEXT[],

    CONSTRAINT "entities_pkey" PRIMARY KEY ("id")
);

ALTER TABLE "deliveries"
    ADD COLUMN "workspace_id" TEXT,
    ADD COLUMN "monitor_id" TEXT,
    ALTER COLUMN "run_id" DROP NOT NULL,
    DROP CONSTRAINT "deliveries_run_id_fkey";

UPDATE "deliveries" SET "workspace_id" = "runs"."workspace_id" FROM "runs" WHERE "runs"."id" = "deliveries"."run_id";

ALTER TABLE "deliveries" ALTER COLUMN "workspace_id" SET NOT NULL;

CREATE INDEX "monitors_workspace_id_created_at_idx" ON "monitors"("workspace_id", "created_at");
CREATE INDEX "monitors_due_at_idx" ON "monitors"("due_at");
CREATE INDEX "monitors_open_run_id_idx" ON "monitors"("open_run_id");
CREATE INDEX "entities_monitor_id_id_idx" ON "entities"("monitor_id", "id");
CREATE INDEX "entities_source_ids_idx" ON "entities" USING GIN ("source_ids");
CREATE UNIQUE INDEX "deliveries_monitor_id_event_number_key" ON "deliveries"("monitor_id", "event_number");

ALTER TABLE "monitors" ADD CONSTRAINT "monitors_workspace_id_fkey" FOREIGN KEY ("workspace_id") REFERENCES "workspaces"("id") ON DELETE CASCADE ON UPDATE CASCADE;
ALTER TABLE "rounds" ADD CONSTRAINT "rounds_monitor_id_fkey" FOREIGN KEY ("monitor_id") REFERENCES "monitors"("id") ON DELETE CASCADE ON UPDATE CASCADE;
ALTER TABLE "entities" ADD CONSTRAINT "entities_monitor_id_fkey" FOREIGN KEY ("monitor_id") REFERENCES "monitors"("id") ON DELETE CASCADE ON UPDATE CASCADE;
ALTER TABLE "deliveries" ADD CONSTRAINT "deliveries_workspace_id_fkey" FOREIGN KEY ("workspace_id") REFERENCES "workspaces"("id") ON DELETE CASCADE ON UPDATE CASCADE;
ALTER TABLE "deliveries" ADD CONSTRAINT "deliveries_run_id_fkey" FOREIGN KEY ("run_id") REFERENCES "runs"("id") ON DELETE SET NULL ON UPDATE CASCADE;
ALTER TABLE "deliveries" ADD CONSTRAINT "deliveries_monitor_id_fkey" FOREIGN KEY ("monitor_id") REFERENCES "monitors"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "runs"
    ADD COLUMN "extra_patience" INTEGER NOT NULL DEFAULT 0,
    ADD COLUMN "stopped_before" "termination_reason";

ALTER TABLE "steps" ADD COLUMN "losses" INTEGER NOT NULL DEFAULT 0;
