import { BookOpen, CircleUser, LogOut, SunMoon } from 'lucide-react';
import { Button } from '../controls/button.js';
import { Menu } from '../controls/menu.js';
import { setKeyState } from '../session/key-store.js';
import { useSession } from '../session/session.js';
import { useRoute } from './route.js';
import { switchTheme } from './theme.js';

const SECTIONS = {
  new: 'New run',
  runs: 'Runs',
  monitors: 'Monitors',
  collections: 'Collections',
  deliveries: 'Webhooks',
};

export function TopBar() {
  const { server, canWrite } = useSession();
  const { section } = useRoute();
  return (
    <header className="top-bar">
      <button className="skip" onClick={() => document.querySelector('main')?.focus()}>
        Skip to content
      </button>
      <a className="brand" href="#/">
        <span className="mark" />
        Muster
      </a>
      <nav aria-label="Sections">
        {Object.entries(SECTIONS).map(([name, label]) => (
          <a key={name} href={`#/${name}`} aria-current={name === section ? 'page' : undefined}>
            {label}
          </a>
        ))}
      </nav>
      <div className="row">
        {!canWrite && <span className="pill warn">Read-only</span>}
        <Button kind="quiet" icon={SunMoon} label="Switch between light and dark" onClick={switchTheme} />
        <Menu
          kind="quiet"
          icon={CircleUser}
          text={server.workspace_id}
          note={`Key scope: ${server.scope} · Muster ${server.version}`}
          items={[
            { text: 'API reference', icon: BookOpen, act: () => open('docs', '_blank', 'noopener') },
            { text: 'Sign out', icon: LogOut, act: () => setKeyState({ key: null }) },
          ]}
        />
      </div>
    </header>
  );
}
