import js from '@eslint/js';
import { createNodeResolver, importX } from 'eslint-plugin-import-x';
import reactHooks from 'eslint-plugin-react-hooks';
import globals from 'globals';
import ts from 'typescript-eslint';

/** Each room may import the rooms before it and no other, so rooms cannot form a cycle. */
const PLAIN = ['contract', 'schema', 'documents', 'web', 'model', 'mcp', 'identity', 'evidence', 'judges'];
const FEATURES = [
  'workspaces',
  'billing',
  'collections',
  'webhooks',
  'runs',
  'research',
  'extraction',
  'tasks',
  'findall',
  'monitors',
  'retention',
];
const ROOMS = [...PLAIN, 'platform', 'embedded', ...FEATURES];

const frameworks = {
  regex: '^(@nestjs/|@prisma/|(bullmq|ioredis|pg|fastify)$)',
  message: 'Plain libraries know nothing of Nest, the database or the queue.',
};
const sideDoors = { regex: '^\\.\\./.*/src/', message: 'Enter another room through its #name.' };

const restrict = (folder, ...patterns) => ({
  files: [`${folder}/**/*.ts`],
  // A test may take its set-up from any room.
  ignores: ['**/*.spec.ts'],
  rules: { 'no-restricted-imports': ['error', { patterns: [sideDoors, ...patterns] }] },
});

const roomRules = ROOMS.map((room, index) =>
  restrict(
    `libs/${room}`,
    {
      regex: `^#(app/.*|${ROOMS.slice(index).join('|')})$`,
      message: `${room} may import only: ${ROOMS.slice(0, index).join(', ') || 'no other room'}.`,
    },
    ...(PLAIN.includes(room) ? [frameworks] : []),
  ),
);

const appRules = [
  restrict('apps/{api,worker}', { regex: '^(#app/|@prisma/|pg$)', message: 'An app calls features.' }),
  restrict('apps/cli', {
    regex: `^#(${FEATURES.join('|')})$`,
    message: 'The command reaches features over HTTP.',
  }),
];

const dashboardRules = {
  files: ['apps/dashboard/src/**/*.{ts,tsx}'],
  ignores: ['**/*.spec.ts'],
  plugins: { 'react-hooks': reactHooks },
  rules: {
    'react-hooks/rules-of-hooks': 'error',
    'react-hooks/exhaustive-deps': 'error',
    'no-restricted-imports': [
      'error',
      {
        paths: [{ name: '#contract', allowImportNames: ['LIMITS', 'unfinishedIn'], allowTypeImports: true }],
        patterns: [sideDoors, { regex: '^#(?!contract$)', message: 'The dashboard reaches Muster over HTTP.' }],
      },
    ],
  },
};

export default ts.config(
  { ignores: ['dist', 'coverage', '.muster', 'apps/api/src/generated', 'libs/platform/src/generated'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['{apps,libs}/**/*.{ts,tsx}'],
    ignores: ['**/*.spec.ts'],
    extends: [ts.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { 'import-x': importX },
    settings: {
      'import-x/extensions': ['.ts', '.tsx'],
      'import-x/parsers': { '@typescript-eslint/parser': ['.ts', '.tsx'] },
      'import-x/resolver-next': [createNodeResolver({ extensionAlias: { '.js': ['.ts', '.tsx', '.js'] } })],
    },
    rules: {
      'import-x/no-cycle': ['error', { ignoreExternal: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      // Each room adds the types of its JSON columns to Prisma's namespace.
      '@typescript-eslint/no-namespace': ['error', { allowDeclarations: true }],
      '@typescript-eslint/no-extraneous-class': ['error', { allowWithDecorator: true }],
      // Nest declares its options as classes, and takes them as plain objects.
      '@typescript-eslint/no-unsafe-class-instance-assignment': 'off',
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
    },
  },
  {
    files: ['**/*.spec.ts', '{test,bench}/**/*.ts', 'prisma.config.ts'],
    extends: [ts.configs.recommended],
    languageOptions: { globals: globals.jest },
  },
  ...roomRules,
  ...appRules,
  dashboardRules,
);
