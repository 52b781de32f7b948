// The direction of imports under src/, type imports included. docs/architecture.md explains the layers.

/** Each may import only those before it. */
const LAYERS = [
  ...['base', 'values', 'model', 'matching', 'indexes', 'report'].map((name) => `core/${name}`),
  ...['scope', 'answer', 'describe', 'judge'].map((name) => `core/engine/${name}`),
  ...[
    'core/doubles',
    'core/api',
    'host',
    'source',
    ...['defaults', 'with-mocks', 'spies', 'modules', 'scripts', 'runner-mocks'].map(
      (name) => `features/${name}`,
    ),
    'matchers',
    'surfaces',
    'drop-in',
    'setup',
    'audit',
    'cli',
    'eslint',
  ],
];

/** These folders reach the rest through one file under src/surfaces. */
const SURFACES = { 'drop-in': 'drop-in', setup: 'adapter' };

const within = (layers) => `^src/(${layers.join('|')})/`;
const rule = (name, from, to, more) => ({ name, severity: 'error', from, to, ...more });

export default {
  forbidden: [
    ...LAYERS.map((layer, index) =>
      rule(
        `${layer}-imports-upward`,
        { path: within([layer]) },
        { path: '^src/', pathNot: within(LAYERS.slice(0, index + 1)) },
      ),
    ),
    ...Object.entries(SURFACES).map(([folder, surface]) =>
      rule(
        `${folder}-bypasses-its-surface`,
        { path: within([folder]) },
        {
          path: '^src/',
          pathNot: [within([folder]), `^src/surfaces/(${surface}/index|helpers|entry)\\.ts$`],
        },
      ),
    ),
    rule('in-no-layer', { path: '^src/', pathNot: [within(LAYERS), '^src/(index|engine)\\.ts$'] }, {}),
    rule('circle-of-files', {}, { circular: true }),
    rule('circle-of-folders', {}, { circular: true }, { scope: 'folder' }),
    rule('unresolved', {}, { couldNotResolve: true }),
  ],
  options: { includeOnly: '^(src/|\\.)', tsPreCompilationDeps: true },
};
