import { useMutation } from '@tanstack/react-query';
import { ArrowRight, RefreshCw, RotateCcw } from 'lucide-react';
import { useState } from 'react';
import { type CollectionList, type FindAllRun, type FindAllSchema, LIMITS } from '#contract';
import { RUNS } from '../api/client.js';
import { useGet } from '../api/use-api.js';
import { Button, WriteButton } from '../controls/button.js';
import { Loaded, Notice } from '../controls/states.js';
import { useTitle } from '../frame/route.js';
import { useSession } from '../session/session.js';
import { labelOf } from '../text/format.js';
import { enrichmentOf } from './enrichment.js';
import { type Example, EXAMPLES } from './examples.js';
import { PlanForm } from './plan-form.js';
import { type Plan, planOf, planOfRun } from './plan.js';
import { SetUp } from './set-up.js';

/** `from` is a run to start from. */
export function NewRunPage({ from }: { from?: string }) {
  useTitle('New run');
  const collections = useGet<CollectionList>('collections');
  return (
    <Loaded query={collections}>
      {(list) => (from ? <FromRun id={from} collections={list} /> : <Composer collections={list} />)}
    </Loaded>
  );
}

function FromRun({ id, collections }: { id: string; collections: CollectionList }) {
  // Never from the cache, since the form takes its first values only once.
  const schema = useGet<FindAllSchema>(`${RUNS}/${id}/schema`, { gcTime: 0 });
  const run = useGet<FindAllRun>(`${RUNS}/${id}`);
  const start = (earlier: FindAllSchema, state: FindAllRun) => ({
    objective: earlier.objective,
    plan: planOfRun(earlier, state),
  });
  return (
    <Loaded query={schema}>
      {(earlier) => (
        <Loaded query={run}>{(state) => <Composer collections={collections} start={start(earlier, state)} />}</Loaded>
      )}
    </Loaded>
  );
}

function Composer({ collections, start }: { collections: CollectionList; start?: { objective: string; plan: Plan } }) {
  const { client, canWrite } = useSession();
  const [objective, setObjective] = useState(start?.objective ?? '');
  const [plan, setPlan] = useState(start?.plan);
  const [draftedFor, setDraftedFor] = useState(objective);
  const draft = useMutation({
    async mutationFn(example?: Example) {
      const asked = example?.objective ?? objective;
      setObjective(asked);
      const schema = await client.post<FindAllSchema>('findall/ingest', { objective: asked });
      const { entity_type, match_conditions } = schema;
      const enrichments =
        example?.columns.map((column) => enrichmentOf(column, schema.generator)) ?? schema.enrichments;
      const fresh = planOf({ ...schema, enrichments }, example ? ['sample'] : collections.default_sources);
      setPlan((edited) => (edited ? { ...edited, entity_type, match_conditions } : fresh));
      setDraftedFor(asked);
    },
  });
  const canDraft = canWrite && objective.trim() !== '' && !draft.isPending;

  return (
    <div className={`composer stack${plan ? '' : ' fresh'}`}>
      <header className={plan && 'row between'}>
        <h1>What do you want to find?</h1>
        {plan && (
          <Button kind="quiet" icon={RotateCcw} onClick={() => setPlan(undefined)}>
            Start over
          </Button>
        )}
        {!plan && (
          <p className="muted">
            Muster gathers candidates, checks each against your conditions, and quotes its sources.
          </p>
        )}
      </header>
      {!canWrite && (
        <Notice tone="info">
          This key is read-only. You can read and export <a href="#/runs">runs</a>, but not start one.
        </Notice>
      )}
      <form
        className="prompt"
        onSubmit={(event) => {
          event.preventDefault();
          if (canDraft) draft.mutate(undefined);
        }}
      >
        <textarea
          aria-label="Objective"
          placeholder="Describe the companies, people, places or products you are after…"
          autoFocus
          rows={2}
          maxLength={LIMITS.objectiveChars}
          value={objective}
          onChange={({ target }) => setObjective(target.value)}
          onKeyDown={(event) => {
            if (event.key !== 'Enter' || event.shiftKey || event.nativeEvent.isComposing) return;
            event.preventDefault();
            event.currentTarget.form?.requestSubmit();
          }}
        />
        <WriteButton
          type="submit"
          kind={plan ? 'plain' : 'primary'}
          icon={plan ? RefreshCw : ArrowRight}
          busy={draft.isPending}
          disabled={!canDraft}
        >
          {plan ? 'Draft again' : 'Draft conditions'}
        </WriteButton>
      </form>
      {draft.error && <Notice tone="bad">{draft.error.message}</Notice>}
      {plan && objective.trim() !== draftedFor.trim() && (
        <Notice tone="info">
          The objective has changed, but the conditions decide what matches. Edit them or draft again.
        </Notice>
      )}
      {plan ? (
        <PlanForm {...{ objective, plan, collections }} onChange={(part) => setPlan({ ...plan, ...part })} />
      ) : (
        <>
          <section aria-label="Examples">
            <h2 className="caption">Try one on the sample, the countries of the 2015 World Factbook</h2>
            <div className="examples">
              {EXAMPLES.map((example) => (
                <button
                  key={example.objective}
                  disabled={!canWrite || draft.isPending}
                  onClick={() => draft.mutate(example)}
                >
                  <strong>{example.objective}</strong>
                  <small>With {example.columns.map(({ name }) => labelOf(name).toLowerCase()).join(' and ')}</small>
                </button>
              ))}
            </div>
          </section>
          <SetUp collections={collections} />
        </>
      )}
    </div>
  );
}
