// Prints the tables of docs/performance.md. Name parts to run only those.
import { cpus } from 'node:os';
import { defaults } from './defaults.js';
import { engine, features, growth } from './engine.js';
import { files } from './files.js';
import { RUNNERS } from './runners.js';
import { wholeRun } from './whole-run.js';

const parts = { wholeRun, features, files, growth, engine, defaults };

const round = (value) => Number(value.toPrecision(value < 1 ? 2 : 3)).toLocaleString('en');
const factor = (value) => `${round(value)}×`;

function table(header, rows) {
  const lines = [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`);
  console.log(`\n${lines.join('\n')}`);
}

const beside = (heading, unit) => (figures) =>
  table(
    [heading, ...RUNNERS],
    figures[0].map(({ name }, row) => [
      name,
      ...figures.map(({ [row]: { ours, theirs } }) => `${factor(ours / theirs)} (${round(ours)} ${unit})`),
    ]),
  );

const PRINTERS = {
  wholeRun(figures) {
    const columns = figures[0].flatMap((_, workload) =>
      RUNNERS.map((runner, index) => ({ runner, ...figures[index][workload] })),
    );
    function cell(rows, name) {
      const row = rows.find((each) => each.name === name);
      return !row ? '' : row === rows[0] ? `${round(row.time / 1000)} s` : `${row.ratio.toFixed(2)}×`;
    }
    table(
      ['Tests written for', ...columns.map(({ name, runner }) => `${name}, ${runner}`)],
      columns[0].rows.map(({ name }) => [name, ...columns.map(({ rows }) => cell(rows, name))]),
    );
  },
  features: beside("Against the runner's own", 'µs'),
  files: beside('Once in a file', 'ms'),
  growth(figures) {
    table(
      ['Ten times the work', 'From', ...RUNNERS],
      figures[0].map(({ name, from }, row) => [
        name,
        round(from),
        ...figures.map((rows) => factor(rows[row].growth)),
      ]),
    );
  },
  engine(figures) {
    figures.forEach(({ typical, call, objectCall, manyStubs, memory }, index) => {
      const base = RUNNERS[index] === 'jest' ? 'jest.fn' : 'vi.fn';
      const cell = (column, name, unit) =>
        name in column ? `${factor(column[name] / column[base])} (${round(column[name])} ${unit})` : '';
      table(
        [
          RUNNERS[index],
          'Typical test',
          'A late call',
          'One call with an object',
          'Memory per call',
          '1,000 stubs against 2',
        ],
        Object.keys(typical).map((name) => [
          name,
          cell(typical, name, 'µs'),
          cell(call, name, 'µs'),
          cell(objectCall, name, 'µs'),
          cell(memory, name, 'B'),
          name in manyStubs ? factor(manyStubs[name]) : '',
        ]),
      );
    });
  },
  defaults(figures) {
    table(
      ['Defaults', ...RUNNERS],
      Object.keys(figures[0]).map((name) => [
        name,
        ...figures.map(({ [name]: { time, against } }) =>
          against ? `${factor(time / against)} (${round(time / 1000)} s)` : `${round(time)} ms`,
        ),
      ]),
    );
  },
};

const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PRINTERS);
const unknown = chosen.find((name) => !Object.hasOwn(PRINTERS, name));
if (unknown)
  throw new Error(`There is no part "${unknown}". The parts: ${Object.keys(PRINTERS).join(', ')}.`);

console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0].model}`);
for (const name of chosen) PRINTERS[name](RUNNERS.map((runner) => parts[name](runner)));
