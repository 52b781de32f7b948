import { isMap, isScalar, isSeq, parse, parseDocument } from 'yaml';
import { applyEdits, insertion, lineBreakOf, withLine } from '../syntax/edits.js';
import { Unsafe } from '../syntax/syntax.js';

function edited(text: string, key: string, item: string): string {
  const { contents, errors } = parseDocument(text);
  if (errors[0]) throw new Unsafe(`it does not parse: ${errors[0].message.split('\n')[0]}`);
  const value = isMap(contents) ? contents.get(key, true) : undefined;
  if (!value?.range) return withLine(text, `${key}: [${item}]`);
  const present = isSeq(value) ? value.items : [value];
  if (present.some((each) => isScalar(each) && each.value === item)) return text;
  const [start, end] = value.range;
  if (!isSeq(value)) return applyEdits(text, [insertion(start, `[${item}, `), insertion(end, ']')]);
  if (value.flow) return applyEdits(text, [insertion(start + 1, present.length > 0 ? `${item}, ` : item)]);
  const indent = /[ ]*$/.exec(text.slice(0, start))![0];
  return applyEdits(text, [insertion(start, `- ${item}${lineBreakOf(text)}${indent}`)]);
}

/** Makes `item` the first in the list under a top-level key, unless it is there. */
export function addToYamlList(text: string, key: string, item: string): string {
  const result = edited(text, key, item);
  if (result === text) return text;
  // YAML has too many forms to foresee, so the edit stands only if it means what it should.
  const before = (parse(text) ?? {}) as Record<string, unknown>;
  const wanted = { ...before, [key]: [item, before[key] ?? []].flat() };
  const document = parseDocument(result);
  if (document.errors.length > 0 || JSON.stringify(document.toJS()) !== JSON.stringify(wanted))
    throw new Unsafe(`its ${key} has an unusual form`);
  return result;
}
