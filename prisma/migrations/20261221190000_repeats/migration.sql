ALTER TABLE "runs"
    ADD COLUMN "extra_patience" INTEGER NOT NULL DEFAULT 0,
    ADD COLUMN "stopped_before" "termination_reason";

ALTER TABLE "steps" ADD COLUMN "losses" INTEGER NOT NULL DEFAULT 0;
