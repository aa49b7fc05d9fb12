import { inRoot } from './setup/checkout.mjs';
import { setUp } from './setup/set-up.mjs';

await setUp();

// Imported only now, because the set-up may just have installed it.
const { register } = await import('tsx/esm/api');
register({ tsconfig: inRoot('tsconfig.json') });
const [command] = process.argv.splice(2, 1);
await import(`../bench/${command}/main.ts`);
