import { Compass } from 'lucide-react';
import { Component, type ReactNode } from 'react';
import { CollectionsPage } from '../collections/collections-page.js';
import { NewRunPage } from '../compose/new-run-page.js';
import { Empty, Failure } from '../controls/states.js';
import { DeliveriesPage } from '../deliveries/deliveries-page.js';
import { MonitorPage } from '../monitors/monitor-page.js';
import { MonitorsPage } from '../monitors/monitors-page.js';
import { RunPage } from '../run/run-page.js';
import { RunsPage } from '../run/runs-page.js';
import { useRoute } from './route.js';

export function Pages() {
  const { section, id } = useRoute();
  return (
    <main tabIndex={-1} key={`${section}/${id ?? ''}`}>
      <Contained>{pageAt(section, id)}</Contained>
    </main>
  );
}

function pageAt(section: string, id: string | undefined): ReactNode {
  switch (section) {
    case 'new':
      return <NewRunPage from={id} />;
    case 'runs':
      return id ? <RunPage id={id} /> : <RunsPage />;
    case 'monitors':
      return id ? <MonitorPage id={id} /> : <MonitorsPage />;
    case 'collections':
      return <CollectionsPage />;
    case 'deliveries':
      return <DeliveriesPage id={id} />;
    default:
      return (
        <Empty icon={Compass} title="There is no page at this address">
          <a href="#/runs">See your runs</a>
        </Empty>
      );
  }
}

/** Without this, a fault in one page would blank the window, navigation included. */
class Contained extends Component<{ children: ReactNode }, { error?: Error }> {
  override state: { error?: Error } = {};

  static getDerivedStateFromError(error: Error) {
    return { error };
  }

  override render() {
    const { error } = this.state;
    return error ? <Failure error={error} retry={() => location.reload()} /> : this.props.children;
  }
}
