import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { noImportCircle } from './scripts/lint/no-import-circle.js';

/** The worker's folders, top to bottom. Each imports only from those after it. */
const layers = [
  'node',
  'engine',
  'commandline',
  'commands',
  'checkout',
  'remote',
  'history',
  'diff',
  'libgit2',
  'repository',
  'storage',
  'primitives',
];

const tests = ['**/*.test.ts'];
const noWeb = { regex: '(^|/)web/', message: 'The worker knows nothing of the UI thread.' };
const noNode = { regex: '^node:', message: 'Only worker/node may need Node.' };
const noWasmGit = { regex: '^wasm-git', message: 'Only worker/libgit2 touches wasm-git.' };

const noTupleAssignment = {
  selector: 'VariableDeclarator[id.type="ArrayPattern"] > ArrayExpression.init:not(:has(> SpreadElement))',
  message: 'Give each of these values a line of its own.',
};

const restrict = (files, patterns) => ({
  files,
  ignores: tests,
  rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] },
});

/** What a file `depth` folders inside a layer may not import. */
function layerRule(layer, depth) {
  const above = layers.slice(0, layers.indexOf(layer));
  const upwards = {
    regex: `^(\\.\\./){${depth + 1}}(${[...above.map((name) => `${name}/`), '[^/]+$'].join('|')})`,
    message: `worker/${layer} imports only from the folders below it.`,
  };
  return restrict(
    [`worker/${layer}/${'*/'.repeat(depth)}*.ts`],
    [noWeb, ...(layer === 'node' ? [] : [upwards, noNode]), ...(layer === 'libgit2' ? [] : [noWasmGit])],
  );
}

export default defineConfig(
  { ignores: ['dist/', 'site/', '.cache/', 'test-results/', 'e2e/fixtures/'] },
  js.configs.recommended,
  typescript.configs.strict,
  {
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
    plugins: { switchyard: { rules: { 'no-import-circle': noImportCircle } } },
    rules: {
      eqeqeq: 'error',
      'no-nested-ternary': 'error',
      'no-restricted-syntax': ['error', noTupleAssignment],
      'switchyard/no-import-circle': 'error',
      // Git's formats are full of NUL and other control characters.
      'no-control-regex': 'off',
      '@typescript-eslint/consistent-type-imports': ['error', { disallowTypeAnnotations: false }],
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  {
    files: ['web/**/*.ts', 'worker/**/*.ts'],
    ignores: tests,
    rules: {
      'no-restricted-syntax': [
        'error',
        noTupleAssignment,
        {
          selector: 'ExportNamedDeclaration > VariableDeclaration[kind="let"]',
          message: 'The packaged core hands its exports to the rest once, so an export cannot change.',
        },
      ],
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  {
    // A `Repository` owns its refs and index, and they name its type in turn.
    files: ['worker/repository/**/*.ts'],
    rules: { 'switchyard/no-import-circle': ['error', { allowTypes: true }] },
  },
  restrict(['worker/*.ts'], [noWeb, noNode, noWasmGit]),
  layers.flatMap((layer) => [0, 1, 2].map((depth) => layerRule(layer, depth))),
  restrict(
    ['web/client/**/*.ts'],
    [
      {
        regex: '(^|/)worker/(?!(engine/option-check/(check|shapes)|repository/objects/mode)\\.ts$)[^?]*$',
        allowTypeImports: true,
        message: 'web/ imports only types from worker/, the check of options, and `Mode`.',
      },
      { regex: '(^|/)playground/', message: 'The library holds no playground code.' },
    ],
  ),
  restrict(
    ['web/playground/**/*.ts'],
    [
      {
        regex: '(^|/)(worker/|client/(?!index\\.ts$))',
        message: 'The playground uses only the public surface.',
      },
    ],
  ),
);
