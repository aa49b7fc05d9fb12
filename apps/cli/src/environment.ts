import { readEnvironment, Settings } from '#platform';

export function loadSettings(): Settings {
  return new Settings(readEnvironment());
}
