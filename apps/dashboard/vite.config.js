import { fileURLToPath } from 'node:url';

export default {
  // Relative addresses let a proxy serve Muster under a path.
  base: './',
  resolve: { alias: { '#contract': fileURLToPath(new URL('../../libs/contract/src/index.ts', import.meta.url)) } },
  build: {
    outDir: '../../dist/dashboard',
    emptyOutDir: true,
    // The page's policy allows no data: addresses.
    assetsInlineLimit: 0,
    reportCompressedSize: false,
    license: { fileName: 'licenses.md' },
  },
};
