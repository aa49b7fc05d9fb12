import { Eye, Play, Sparkles, Terminal, X } from 'lucide-react';
import { useState } from 'react';
import { type CollectionList, type FindAllRun, LIMITS } from '#contract';
import { RUNS } from '../api/client.js';
import { useChange } from '../api/use-api.js';
import { Button, WriteButton } from '../controls/button.js';
import { Choice } from '../controls/choice.js';
import { CurlDialog } from '../controls/curl-dialog.js';
import { DollarInput, Field, WebhookInput } from '../controls/field.js';
import { Notice } from '../controls/states.js';
import { goTo } from '../frame/route.js';
import { useSession } from '../session/session.js';
import { labelOf, sourceName } from '../text/format.js';
import { ConditionsEditor } from './conditions-editor.js';
import { type Plan, runInput, type Tier } from './plan.js';
import { ownCollections } from './sources.js';

const TIERS: [Tier, string][] = [
  ['base', 'A quick look'],
  ['core', 'Reads more, and follows up'],
  ['pro', 'The widest search'],
];

interface PlanProps {
  plan: Plan;
  onChange: (part: Partial<Plan>) => void;
}

export function PlanForm({
  objective,
  collections,
  plan,
  onChange,
}: PlanProps & { objective: string; collections: CollectionList }) {
  const { client, server } = useSession();
  const [showsCurl, setShowsCurl] = useState(false);
  const start = useChange(async (isPreview: boolean) => {
    // The API would take no sources to mean its default ones.
    if (plan.sources.length === 0) throw new Error('Choose at least one source.');
    const run = await client.post<FindAllRun>(RUNS, runInput(objective, plan, isPreview));
    goTo(`runs/${run.findall_id}`);
  });
  const bound = (name: 'entity_type' | 'limit' | 'cap' | 'webhook') => ({
    value: plan[name],
    onChange: ({ target }: { target: HTMLInputElement }) => onChange({ [name]: target.value }),
  });
  const tiers = TIERS.map(([value, about]) => ({
    value,
    content: (
      <>
        <strong>{labelOf(value)}</strong>
        <small>{about}</small>
        <small className="clip">{server.models?.[value] ?? 'Rules judge'}</small>
      </>
    ),
  }));

  return (
    <>
      <form
        className="card flush plan"
        onSubmit={(event) => {
          event.preventDefault();
          start.mutate(false);
        }}
      >
        <section>
          <h2 className="row">
            Find{' '}
            <input aria-label="Kind of entity" required maxLength={LIMITS.entityTypeChars} {...bound('entity_type')} />{' '}
            that meet every condition
          </h2>
          <ConditionsEditor
            conditions={plan.match_conditions}
            onChange={(match_conditions) => onChange({ match_conditions })}
          />
        </section>
        <section className="settings">
          {plan.enrichments.length > 0 && <Enrichments {...{ plan, onChange }} />}
          <Sources {...{ plan, onChange, collections }} />
          <h3>Tier</h3>
          <Choice label="Tier" look="tiles" value={plan.tier} options={tiers} onChange={(tier) => onChange({ tier })} />
          <h3>Limits</h3>
          <div className="thirds">
            <Field label="Matches">
              <input type="number" required min={LIMITS.minMatches} max={LIMITS.maxMatches} {...bound('limit')} />
            </Field>
            <Field label="Cost cap, in dollars">
              <DollarInput {...bound('cap')} />
            </Field>
            <Field label="Webhook (optional)">
              <WebhookInput {...bound('webhook')} />
            </Field>
          </div>
        </section>
        <footer className="stack">
          {start.error && <Notice tone="bad">{start.error.message}</Notice>}
          <div className="row between">
            <Button kind="quiet" icon={Terminal} onClick={() => setShowsCurl(true)}>
              Copy as curl
            </Button>
            <div className="row">
              <WriteButton
                icon={Eye}
                title="Judge a few candidates, to try the conditions"
                busy={start.isPending && start.variables}
                disabled={start.isPending}
                onClick={({ currentTarget }) => currentTarget.form?.reportValidity() && start.mutate(true)}
              >
                Preview {LIMITS.maxPreviewCandidates}
              </WriteButton>
              <WriteButton
                kind="primary"
                type="submit"
                icon={Play}
                busy={start.isPending && !start.variables}
                disabled={start.isPending}
              >
                Run
              </WriteButton>
            </div>
          </div>
        </footer>
      </form>
      {showsCurl && <CurlDialog input={runInput(objective, plan)} onClose={() => setShowsCurl(false)} />}
    </>
  );
}

function Enrichments({ plan: { enrichments }, onChange }: PlanProps) {
  return (
    <>
      <h3>Columns</h3>
      <div className="row">
        {enrichments.map(({ output_schema }, index) => {
          const names = Object.keys(output_schema.json_schema.properties ?? {})
            .map(labelOf)
            .join(', ');
          return (
            <button
              key={index}
              type="button"
              className="chip"
              aria-label={`Remove ${names}`}
              onClick={() => onChange({ enrichments: enrichments.toSpliced(index, 1) })}
            >
              <Sparkles />
              <span className="clip">{names}</span>
              <X />
            </button>
          );
        })}
      </div>
    </>
  );
}

function Sources({ plan: { sources }, onChange, collections }: PlanProps & { collections: CollectionList }) {
  const { search } = useSession().server;
  return (
    <>
      <h3>Sources</h3>
      <div className="row" role="group" aria-label="Sources">
        {[...new Set(['web', 'sample', ...ownCollections(collections), ...sources])].map((name) => {
          const isChosen = sources.includes(name);
          const isOff = name === 'web' && !search;
          return (
            <label key={name} className="chip">
              <input
                type="checkbox"
                checked={isChosen}
                disabled={isOff && !isChosen}
                onChange={() =>
                  onChange({ sources: isChosen ? sources.filter((other) => other !== name) : [...sources, name] })
                }
              />
              <span className="clip">
                {sourceName(name)}
                {isOff && ' (not set up)'}
              </span>
            </label>
          );
        })}
      </div>
    </>
  );
}
