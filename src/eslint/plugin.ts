import type { ESLint, Linter, Rule } from 'eslint';
import type { Position } from 'estree';
import { Regions, type Region } from './regions.js';

// A config can only turn a rule off for whole files, and only if its plugin is installed. So one rule
// notes where mockwright is used, and a processor drops the reports that fall there.

const regionsByFile = new Map<string, Region[]>();

const findUses: Rule.RuleModule = {
  meta: {
    type: 'suggestion',
    schema: [],
    docs: { description: 'Notes where mockwright is used. It reports nothing.' },
  },
  create({ filename, sourceCode }) {
    const found: Region[] = [];
    const regions = new Regions(sourceCode);
    regionsByFile.set(filename, found);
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

export const processor: Linter.Processor<string> = {
  meta: { name: 'mockwright' },
  supportsAutofix: true,
  preprocess: (text) => [text],
  postprocess(messages, filename) {
    const regions = regionsByFile.get(filename) ?? [];
    regionsByFile.delete(filename);
    return messages.flat().filter((message) => !regions.some((region) => isExcused(message, region)));
  },
};

export const plugin: ESLint.Plugin = { meta: { name: 'mockwright' }, rules: { 'find-uses': findUses } };
