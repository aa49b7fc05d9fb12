// Not through #platform, which would load Nest and Prisma for a command that only talks to a running server.
import { readEnvironment } from '#settings/environment';
import { Settings } from '#settings/settings';

export function loadSettings(): Settings {
  return new Settings(readEnvironment());
}
