// What can be learnt from a source file without the compiler. It is a bundle of its own, since the parser takes
// longer to load than reading the cache takes in all.
import type { CallExpression, Node } from '@babel/types';
import { MAKES_MOCKS, MOCK_MAKERS } from '../../core/base/source-text.js';
import { parseFile } from '../../syntax/parse.js';
import { childrenOf, dottedName, nameOf } from '../../syntax/syntax.js';
import { type Slice, sliceOfCall, sliceOfExports } from './slice.js';

export type { Slice } from './slice.js';

/** A call that may make mocks. */
export interface SourceCall {
  callee: string;
  /** A line and a column, from 1. The end is where the arguments start. */
  start: [number, number];
  end: [number, number];
  /** What its options say of `defaults`. They may be `hidden` in a variable. */
  defaults: 'none' | 'flat' | 'deep' | 'hidden';
  slice(): Slice;
}

function defaultsIn(options: Node | undefined): SourceCall['defaults'] {
  if (options?.type !== 'ObjectExpression') return options ? 'hidden' : 'none';
  for (const property of options.properties.toReversed()) {
    if (property.type === 'SpreadElement' || property.computed) return 'hidden';
    if (nameOf(property.key) !== 'defaults') continue;
    const value = 'value' in property ? property.value : undefined;
    return value?.type === 'BooleanLiteral' ? (value.value ? 'flat' : 'none') : 'deep';
  }
  return 'none';
}

function describeCall(call: CallExpression, path: Node[], callee: string): SourceCall {
  const [first] = call.arguments;
  const last = call.arguments.at(-1);
  const { start, end } = call.loc!;
  const until = first?.loc!.start ?? end;
  // The one argument of `spy(target)`, `mock(SomeClass)` or `withMocks(SomeClass)` is not an options object.
  const isTarget =
    callee === 'replace' ||
    (call.arguments.length === 1 &&
      (/(?:spy|withMocks)$/.test(callee) || /^[A-Z][a-z]/.test(dottedName(first!))));
  return {
    callee,
    start: [start.line, start.column + 1],
    end: [until.line, until.column + 1],
    defaults: isTarget ? 'none' : defaultsIn(last),
    slice: () => sliceOfCall(path, !isTarget && last?.type === 'ObjectExpression' ? last : undefined),
  };
}

/** Throws if the text does not parse. */
export function parseSource(file: string, text: string): ParsedSource {
  const program = parseFile(file, text).program;
  return {
    sliceOfExports: (names) => sliceOfExports(program, names),
    calls(otherCallees): SourceCall[] {
      const calls: SourceCall[] = [];
      const renamed = program.body
        .flatMap((each) => (each.type === 'ImportDeclaration' ? each.specifiers : []))
        .flatMap((each) =>
          each.type === 'ImportSpecifier' && MOCK_MAKERS.includes(dottedName(each.imported))
            ? each.local.name
            : [],
        );
      function visit(node: Node, path: Node[]): void {
        const callee = node.type === 'CallExpression' ? dottedName(node.callee) : '';
        path.push(node);
        if (
          callee &&
          ((callee.split('.').length < 3 && MAKES_MOCKS.test(`${callee}(`)) ||
            otherCallees.includes(callee) ||
            renamed.includes(callee))
        )
          calls.push(describeCall(node as CallExpression, [...path], callee));
        for (const child of childrenOf(node)) visit(child, path);
        path.pop();
      }
      visit(program, []);
      return calls;
    },
  };
}

export interface ParsedSource {
  sliceOfExports(names: readonly string[]): Slice;
  /** The calls of functions that are named like those that make mocks, or that are among `otherCallees`. */
  calls(otherCallees: readonly string[]): SourceCall[];
}
