import { readdirSync } from 'node:fs';
import js from '@eslint/js';
import { createNodeResolver, importX } from 'eslint-plugin-import-x';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig, globalIgnores } from 'eslint/config';
import tseslint from 'typescript-eslint';

/** The entries of main/, from the top. Each may import only those below it. people, teams and backup are to come. */
const LAYERS = [
  'core.ts',
  'dispatch.ts',
  'app-feature.ts',
  'join-features.ts',
  'open-context.ts',
  'neighbour',
  'chains',
  'people',
  'teams',
  'backup',
  'links',
  'stamps',
  'payments',
  'wallet',
  'inbox',
  'ledgers',
  'peers',
  'library',
  'vault',
  'context.ts',
  'alerts',
  'storage',
  'events.ts',
  'host.ts',
  'support',
  'bundled-file.ts',
];

const entriesOf = (folder) => readdirSync(new URL(folder, import.meta.url)).filter((name) => name[0] !== '.');
const unplaced = entriesOf('main').filter((name) => !LAYERS.includes(name));
if (unplaced.length > 0) throw new Error(`Give main/${unplaced[0]} a place in LAYERS, in eslint.config.js.`);

const inMain = (names) => names.map((name) => `main/${name}`);
const layerZones = LAYERS.slice(1).map((layer, index) => ({
  target: `main/${layer}`,
  from: inMain(LAYERS.slice(0, index + 1)),
  message: 'A folder imports only those below it. Offer an interface that the higher one fills.',
}));
const chainZones = entriesOf('main/chains').map((chain) => ({
  target: `main/chains/${chain}`,
  from: 'main/chains',
  except: [...new Set([chain, 'practice'])],
  message: 'A chain knows no other chain.',
}));
const vaultZone = {
  target: ['app', ...inMain(LAYERS.filter((layer) => layer !== 'vault'))],
  from: 'main/vault',
  except: ['feature.ts', 'vault.ts', 'keychain.ts', 'recovery-words.ts'],
  message: 'The seed never leaves the vault. Ask for a key by its path or its purpose.',
};

const NETWORK_NAMES = [...entriesOf('main/chains'), 'sepolia', 'prizm', 'jupiter', 'gmd'].map((name) =>
  name === 'practice' ? 'practice-' : name,
);
const noLedgerByName = {
  selector: `Literal[value=/^(${NETWORK_NAMES.join('|')})([.-]|eth$|$)/]`,
  message: 'Ask the network what it can do; do not know it by name.',
};
const noLooseText = [
  'JSXText[value=/[A-Za-z]{2}/]',
  'JSXAttribute[name.name=/^(aria-label|title|label|placeholder|alt|hint)$/] > Literal[value=/[A-Za-z]{2} [a-z]|^[A-Z][a-z]/]',
].map((selector) => ({ selector, message: 'Interface text belongs in the catalogue, shared/messages.' }));
const noInlineMessage = {
  selector: [
    ':matches(Literal, TemplateLiteral):nth-child(2)',
    ':matches(ConditionalExpression, LogicalExpression):nth-child(2) > :matches(Literal, TemplateLiteral)',
    'BinaryExpression:nth-child(2) :matches(Literal, TemplateLiteral)',
  ]
    .flatMap((message) => [
      `NewExpression[callee.name='AppError'] > ${message}`,
      `ClassDeclaration[superClass.name='AppError'] CallExpression[callee.type='Super'] > ${message}`,
    ])
    .join(', '),
  message: 'The words of an error belong in the catalogue, shared/messages.',
};
const inAllSource = [
  {
    selector: ':matches(SpreadElement, JSXSpreadAttribute) > :matches(ObjectExpression, ArrayExpression)',
    message: 'Write the members out.',
  },
  {
    selector:
      "TSAsExpression > CallExpression.expression[callee.object.name='JSON'][callee.property.name='parse']",
    message: 'Parse it with a schema.',
  },
  {
    selector: 'CallExpression[callee.name=/^(t|translate)$/]:not(:function CallExpression)',
    message:
      'The language can change after this file is loaded. Keep a message, and translate it when it is shown.',
  },
];
const restrictedSyntax = (...more) => ['error', ...inAllSource, ...more];
const contractTypesOnly = {
  regex: 'shared/contract(?!/(client|socket-transport)$)',
  allowTypeImports: true,
  message: 'A schema would bring zod into the window, and slow its start.',
};
const noPlainFs = {
  regex: '^((node:)?fs(/promises)?|original-fs|write-file-atomic|atomically)$',
  allowTypeImports: true,
  message: 'Use main/support/files, which allows for Windows and for Electron.',
};
const noSyncTrees = {
  name: 'node:fs',
  importNames: ['rmSync', 'cpSync'],
  message: 'Some versions of Node mishandle a path that is not ASCII in these. Use node:fs/promises.',
};
const noElectron = ['error', { paths: ['electron', 'electron-store'] }];

export default defineConfig(
  globalIgnores(['dist', 'release', '.cache', 'test-results', '**/*_pb.ts']),
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    rules: {
      eqeqeq: 'error',
      'no-undef': 'off',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  {
    files: ['{app,main,renderer,shared}/**/*.{ts,tsx}'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { 'import-x': importX },
    settings: {
      ...importX.flatConfigs.typescript.settings,
      'import-x/resolver-next': [createNodeResolver({ extensions: ['.ts', '.tsx', '.js', '.json'] })],
    },
    rules: {
      '@typescript-eslint/consistent-type-imports': ['error', { disallowTypeAnnotations: false }],
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-non-null-assertion': 'error',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: true },
      ],
      'no-restricted-syntax': restrictedSyntax(),
      'import-x/no-cycle': ['error', { ignoreExternal: true }],
      'import-x/no-restricted-paths': [
        'error',
        {
          zones: [
            { target: 'app', from: ['renderer', 'test'] },
            { target: 'main', from: ['app', 'renderer', 'test'] },
            { target: 'renderer', from: ['app', 'main', 'test'] },
            { target: 'shared', from: ['app', 'main', 'renderer', 'test'] },
            ...layerZones,
            ...chainZones,
            vaultZone,
          ],
        },
      ],
    },
  },
  { files: ['main/**/*.ts', 'app/{browser,host}/**/*.ts'], rules: { 'no-restricted-imports': noElectron } },
  {
    files: ['{app,main}/**/*.ts'],
    // The second reads the build, which in a package lies inside `app.asar`.
    ignores: ['main/support/files.ts', 'app/host/renderer-files.ts'],
    rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns: [noPlainFs] }] },
  },
  { files: ['app/setup/*.mjs'], rules: { 'no-restricted-imports': ['error', { paths: [noSyncTrees] }] } },
  { files: ['main/**/*.ts'], rules: { 'no-restricted-syntax': restrictedSyntax(noInlineMessage) } },
  {
    files: ['main/{payments,wallet,stamps,inbox,ledgers}/**/*.ts'],
    rules: { 'no-restricted-syntax': restrictedSyntax(noInlineMessage, noLedgerByName) },
  },
  {
    files: ['{renderer,shared}/**/*.{ts,tsx}'],
    rules: {
      'import-x/no-nodejs-modules': 'error',
      'no-restricted-imports': noElectron,
      'no-restricted-globals': ['error', 'process', 'Buffer', 'require'],
    },
  },
  {
    files: ['renderer/**/*.{ts,tsx}'],
    plugins: { 'react-hooks': reactHooks },
    rules: {
      '@typescript-eslint/no-restricted-imports': ['error', { patterns: [contractTypesOnly] }],
      'react-hooks/rules-of-hooks': 'error',
      'react-hooks/exhaustive-deps': 'error',
      'no-restricted-syntax': restrictedSyntax(noLedgerByName, ...noLooseText),
    },
  },
);
