import { Globe, Library, Scale } from 'lucide-react';
import type { CollectionList } from '#contract';
import { useSession } from '../session/session.js';
import { count } from '../text/format.js';
import { ownCollections } from './sources.js';

export function SetUp({ collections }: { collections: CollectionList }) {
  const { models, search } = useSession().server;
  const own = ownCollections(collections);
  return (
    <section aria-label="This server">
      <h2 className="caption">This server</h2>
      <div className="card flush set-up">
        <div>
          <h3>
            <Scale /> Judge
          </h3>
          <strong>{models ? [...new Set(Object.values(models))].join(', ') : 'Rules, with no model'}</strong>
          {models ? (
            <p className="hint">The tier picks the model. Code checks every quote against its source.</p>
          ) : (
            <p className="hint">
              Rules match words and compare numbers. For a model, set <code>OPENAI_API_KEY</code>, or{' '}
              <code>OPENAI_BASE_URL</code> and <code>MUSTER_MODEL</code>, and restart.
            </p>
          )}
        </div>
        <div>
          <h3>
            <Globe /> Web search
          </h3>
          <strong>{search ?? 'Off'}</strong>
          {search ? (
            <p className="hint">Runs search the web unless you choose other sources.</p>
          ) : (
            <p className="hint">
              Set <code>SEARXNG_URL</code>, <code>BRAVE_API_KEY</code>, <code>TAVILY_API_KEY</code> or{' '}
              <code>EXA_API_KEY</code>, and restart.
            </p>
          )}
        </div>
        <div>
          <h3>
            <Library /> Collections
          </h3>
          <strong>{own.length > 0 ? `${count(own.length)} of your own, and the sample` : 'The sample only'}</strong>
          <p className="hint">
            <a href="#/collections">Upload files</a> to search your own spreadsheets, records and documents.
          </p>
        </div>
      </div>
    </section>
  );
}
