import type { ESLint, Linter, Rule } from 'eslint';
import type { Position } from 'estree';
import { realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { orNothing } from '../core/base/values.js';
import { type Region, Regions } from './regions.js';

// A config can only turn a rule off for whole files. So one rule
// notes where mockwright is used, and `Linter.verify` is wrapped to drop the reports that fall there. A processor could
// do that too, but a file has only one, so ours would replace another plugin's and lose its findings.

/** The regions of the file that is being linted. */
let found: Region[] = [];

const findUses: Rule.RuleModule = {
  meta: {
    type: 'suggestion',
    schema: [],
    docs: { description: 'Notes where mockwright is used. It reports nothing.' },
  },
  create({ filename, physicalFilename, sourceCode }) {
    if (!sourceCode?.getScope)
      throw new Error('mockwright/eslint needs ESLint 8.57 or later, with a flat config.');
    // The positions in a block that a processor has cut out are not those of the file.
    if (filename !== physicalFilename) return {};
    const regions = new Regions(sourceCode);
    return { CallExpression: (call): void => void found.push(...regions.of(call)) };
  },
};

/** Messages count their columns from 1, and nodes from 0. */
function compare(line: number, column: number, position: Position): number {
  return line - position.line || column - 1 - position.column;
}

function isExcused(
  { ruleId, line, column, endLine = line, endColumn = column }: Linter.LintMessage,
  { node, rules, isExact }: Region,
): boolean {
  const start = compare(line, column, node.loc!.start);
  const end = compare(endLine, endColumn, node.loc!.end);
  return rules.test(ruleId ?? '') && (isExact ? start === 0 && end === 0 : start >= 0 && end <= 0);
}

/** The copy of ESLint that is running, and those that an editor or a program may have loaded. */
function linterClasses(): (typeof Linter)[] {
  const places = [
    (): string => realpathSync(process.argv[1]!),
    (): string => join(process.cwd(), 'package.json'),
    (): string => import.meta.url,
  ];
  const load = (place: () => string): typeof Linter =>
    (createRequire(place())('eslint') as { Linter: typeof Linter }).Linter;
  return places.flatMap((place) => orNothing(() => load(place)) ?? []);
}

export function filterReports(): void {
  for (const { prototype } of new Set(linterClasses())) {
    // eslint-disable-next-line @typescript-eslint/unbound-method -- it is called with its own `this`
    const verify = prototype.verify as (this: Linter, ...args: unknown[]) => Linter.LintMessage[];
    prototype.verify = function (this: Linter, ...args: unknown[]): Linter.LintMessage[] {
      const regions: Region[] = (found = []);
      return verify
        .apply(this, args)
        .filter((message) => !regions.some((region) => isExcused(message, region)));
    };
  }
}

export const plugin: ESLint.Plugin = { meta: { name: 'mockwright' }, rules: { 'find-uses': findUses } };
