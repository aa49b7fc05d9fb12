import { bundle } from './bundle.mjs';
import { inRoot, NOTES, readText } from './checkout.mjs';
import { compile } from './compile.mjs';
import { describe } from './describe.mjs';
import { generate } from './generate.mjs';
import { install } from './install.mjs';
import { exclusively } from './lock.mjs';

/** These write the sources that are not checked in. */
export const GENERATORS = [generate, describe];
const STEPS = [install, ...GENERATORS, compile, bundle];

/** Brings the checkout up to date, or says why it cannot and exits. It runs before any install, on Node alone. */
export async function setUp(steps = STEPS) {
  try {
    checkNodeVersion();
    if (steps.every((step) => step.isDone())) return;
    await exclusively(inRoot(NOTES, 'lock'), {
      onWait: () => console.error('Waiting for another set-up to finish...'),
      work: () => runSteps(steps),
    });
  } catch (error) {
    // Where stderr is a pipe, exiting at once could cut a long message short.
    await new Promise((resolve) => process.stderr.write(`${error.message}\n`, resolve));
    process.exit(1);
  }
}

async function runSteps(steps) {
  for (const step of steps) {
    if (step.isDone()) continue;
    console.error(`${step.progress}...`);
    await step.run();
  }
}

function checkNodeVersion() {
  const [oldest] = /[\d.]+/.exec(JSON.parse(readText('package.json')).engines.node);
  if (process.versions.node.localeCompare(oldest, 'en', { numeric: true }) < 0) {
    throw new Error(`Muster needs Node ${oldest} or later, and this is Node ${process.versions.node}.`);
  }
}
