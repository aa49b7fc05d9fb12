import { type Environment, readRenderSettings, Variables } from '#platform';
import { launchChromium } from '#web';
import { type Attempt, type Diagnosis, note } from './diagnosis.js';

const WITHOUT = 'so pages that need JavaScript are not read';

export async function checkBrowser(env: Environment, attempt: Attempt): Promise<Diagnosis[]> {
  const { isOn, chromium } = readRenderSettings(new Variables(env));
  if (!isOn) return [note('browser', `MUSTER_RENDER is off, ${WITHOUT}.`)];
  if (!chromium) return [note('browser', `No Chromium is on PATH, ${WITHOUT}. Install it, or set MUSTER_CHROMIUM.`)];
  const check = attempt('browser', 'MUSTER_CHROMIUM', async () => {
    const browser = await launchChromium(chromium);
    await browser.newPage().finally(() => browser.close());
    return `Chromium ${browser.version()} at ${chromium}`;
  });
  return [await check];
}
