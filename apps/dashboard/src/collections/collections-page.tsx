import { Library, Trash2 } from 'lucide-react';
import { useState } from 'react';
import type { CollectionList } from '#contract';
import { useGet } from '../api/use-api.js';
import { ownCollections } from '../compose/sources.js';
import { WriteButton } from '../controls/button.js';
import { Dialog } from '../controls/dialog.js';
import { Listing, ListPage } from '../controls/listing.js';
import { Empty, Notice } from '../controls/states.js';
import { useSession } from '../session/session.js';
import { count } from '../text/format.js';
import { Uploader } from './uploader.js';

export function CollectionsPage() {
  const { client, canWrite } = useSession();
  const { data, error, refetch } = useGet<CollectionList>('collections');
  const [doomed, setDoomed] = useState<string | null>(null);
  return (
    <ListPage title="Collections" about="Your own files, searchable as soon as they are uploaded.">
      {canWrite ? (
        <Uploader names={data ? ownCollections(data) : []} />
      ) : (
        <Notice tone="info">This key is read-only, so it cannot upload or delete.</Notice>
      )}
      <Listing
        list={{ data: data?.collections, error, refetch }}
        keyOf={({ name }) => name}
        empty={
          <Empty icon={Library} title="No collections yet">
            <p>Each row or record becomes a candidate. Prose is read for the names in it.</p>
          </Empty>
        }
        columns={{
          Collection: ({ name }) => (
            <div className="row">
              <strong>{name}</strong>
              {name === 'sample' && <span className="pill">Built in</span>}
              {data?.default_sources.includes(name) && <span className="pill">Searched by default</span>}
            </div>
          ),
          Documents: ({ documents }) => count(documents),
          Actions: ({ name }) =>
            name !== 'sample' && (
              <WriteButton kind="quiet" icon={Trash2} label={`Delete ${name}`} onClick={() => setDoomed(name)} />
            ),
        }}
      />
      {doomed && (
        <Dialog
          title={`Delete ${doomed}?`}
          action="Delete"
          isDangerous
          submit={() => client.delete(`collections/${doomed}`)}
          onClose={() => setDoomed(null)}
        >
          <p className="muted">Its documents can no longer be searched. Runs keep their results.</p>
        </Dialog>
      )}
    </ListPage>
  );
}
