// The direction of imports under src/, type imports included. docs/architecture.md explains the layers.

/** Each may import only those before it. */
const LAYERS = [
  ...['base', 'values', 'model', 'matching', 'indexes', 'report'].map((name) => `core/${name}`),
  ...['scope', 'answer', 'describe', 'judge'].map((name) => `core/engine/${name}`),
  ...[
    'core/doubles',
    'core/api',
    'node',
    'syntax',
    'type-reader',
    ...['defaults', 'with-mocks', 'spies', 'modules', 'scripts', 'runner-mocks'].map(
      (name) => `features/${name}`,
    ),
    'matchers',
    'drop-in',
    'setup',
    'audit',
    'migrate',
    'cli',
    'eslint',
  ],
];

/** These folders reach the rest only through their own gateway, whose index is part of the engine's bundle. */
const GATEWAYS = { 'drop-in': 'shared', setup: 'tracker' };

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
    ...Object.entries(GATEWAYS).flatMap(([folder, gateway]) => {
      const inside = `^src/${folder}/${gateway}/`;
      const from = { path: within([folder]), pathNot: [inside, '^src/setup/common/entry\\.ts$'] };
      return [
        rule(`${folder}-bypasses-its-gateway`, from, {
          path: '^src/',
          pathNot: [within([folder]), '^src/core/api/helpers\\.ts$'],
        }),
        rule(`${folder}-bypasses-the-index`, from, { path: inside, pathNot: `${inside}index\\.ts$` }),
      ];
    }),
    rule(
      'in-no-layer',
      { path: '^src/', pathNot: [within(LAYERS), '^src/(index|engine|platform)\\.ts$'] },
      {},
    ),
    rule('circle-of-files', {}, { circular: true }),
    rule('circle-of-folders', {}, { circular: true }, { scope: 'folder' }),
    rule('unresolved', {}, { couldNotResolve: true }),
  ],
  options: { includeOnly: '^(src/|\\.)', tsPreCompilationDeps: true },
};
