import { inChromium, useBrowser } from '../support/browser.js';
import { useWorld } from '../support/world.js';
import { outageJourneys } from './outages.js';
import { pageJourneys } from './pages.js';
import { runJourneys } from './runs.js';
import { signInJourneys } from './sign-in.js';

const PRICE = { input: 1, output: 5 };

// The journeys are in files of their own, and share this one server and browser.
inChromium('the dashboard', () => {
  const world = useWorld('postgres', () => ({
    MUSTER_PRICES: JSON.stringify({ models: { small: PRICE, medium: PRICE, large: PRICE } }),
  }));
  const open = useBrowser();
  describe('signing in', () => signInJourneys(world, open));
  describe('a run', () => runJourneys(world, open));
  describe('an outage', () => outageJourneys(world, open));
  describe('other pages', () => pageJourneys(world, open));
});
