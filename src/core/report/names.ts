import { userPosition } from '../base/location.js';
import { quietly } from '../base/mode.js';
import type { Key } from '../base/values.js';
import { AWAITED } from '../model/deep-type.js';
import { isProperty, isPrototype, type Member, type Mock, RESULT } from '../model/member.js';
import { platform } from '../model/state.js';

const IDENTIFIER = /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u;
const CREATION = /\b(?:mock|mockFn|mockDeep|calledWithFn|spy)\s*[<(]/g;
/** What comes before a creation in `name = mock(`, `name: Type = mock<` or `name: mock(`. */
const ASSIGNED = /([\p{ID_Continue}$]+)\s*(?:(?::[^=,{}]+)?=|:)\s*(?:\w+\.)?$/u;
/** The keys under which containers take a provider's value. They say nothing of the mock. */
const PROVIDER_KEY = /^(?:use(?:Value|Factory|Existing)|value|instance|default)$/;
const MOCKED_TYPE = /^\w+\s*[<(]\s*(?:[\w$]+\.)*I?([A-Z][\w$]*)/;
const DESTRUCTURED = /\[([\p{ID_Continue}$, ]+)\]\s*=\s*\[/u;
const LONGEST_LINE = 300;
const DEPTH_SHOWN = 8;

export function isIdentifier(name: string): boolean {
  return IDENTIFIER.test(name);
}

export function accessor(key: Key): string {
  if (typeof key === 'symbol') return `[${key.description ?? 'symbol'}]`;
  if (isIdentifier(key)) return `.${key}`;
  return /^\d+$/.test(key) ? `[${key}]` : `[${JSON.stringify(key.slice(0, 60))}]`;
}

function asVariable(typeName: string): string {
  return typeName.replace(/^[A-Z]+(?![a-z])|^[A-Z]/, (start) => start.toLowerCase());
}

/** What the line that makes the mock calls it, and the type that it mocks. */
function creationLine({ site }: Mock): { variable?: string; type?: string } | undefined {
  const position = userPosition(site);
  const line = position && platform().sourceLine(position.file, position.line);
  if (!line || line.length > LONGEST_LINE) return undefined;
  const starts = [...line.matchAll(CREATION)].map((match) => match.index);
  // The column is at the start of the call or a little into it.
  const nth = starts.length === 1 ? 0 : starts.findLastIndex((start) => start <= position.column);
  if (nth < 0) return undefined;
  const names = DESTRUCTURED.exec(line)?.[1]!.split(',');
  if (names?.length === starts.length) return { variable: names[nth]!.trim() };
  const before = line.slice(0, starts[nth]);
  const variable = ASSIGNED.exec(before)?.[1];
  const isProvided =
    /(?:\buse\w+\(|\buseFactory:\s*\(\)\s*=>)\s*$/.test(before) ||
    (PROVIDER_KEY.test(variable ?? '') && /:\s*$/.test(before));
  return isProvided ? { type: MOCKED_TYPE.exec(line.slice(starts[nth]))?.[1] } : { variable };
}

function nameInCallback({ mention }: Mock): string | undefined {
  if (!mention) return undefined;
  let { member } = mention;
  while (member.depth > 1) member = member.parent!;
  const path =
    /(?:=>|return)[\s{(]*(?:new |void )?((?:[\w$]+\??\.)*[\w$]+)/.exec(mention.source)?.[1]?.split(/\??\./) ??
    [];
  const name = isProperty(member) ? path[path.indexOf(String(member.key), 1) - 1] : path.at(-1);
  // The callback has been compiled, and compilers rename an import such as `mail` to `_mail`, `mail_1` or
  // `__vi_import_0__`.
  return name?.startsWith('__') ? undefined : name?.replace(/^_(?=.)|_\d+$/, '');
}

function variableOf(mock: Mock): string | undefined {
  return quietly(() => {
    const { variable, type } = creationLine(mock) ?? {};
    return variable ?? nameInCallback(mock) ?? (type && asVariable(type));
  });
}

function nameOfMock(mock: Mock): string {
  return (mock.name ??= variableOf(mock)) ?? 'mock';
}

/** As `nameOf`, for code to paste: it starts with the test's own variable, where a report may go by the class or an option. */
export function pastableNameOf(member: Member, printCall?: (result: Member) => string): string {
  const [name, root] = [nameOf(member, printCall), nameOfMock(member.mock)];
  const { backing, mockedClass, isModule } = member.mock;
  if (isModule) return name;
  const variable =
    (backing.noun === 'spy' ? undefined : variableOf(member.mock)) ??
    (mockedClass?.name === root ? asVariable(root) : root);
  return name.replace(root, () => variable);
}

/** The member as code would reach it. `printCall` fills the parentheses of the calls on the way. */
export function nameOf(member: Member, printCall: (result: Member) => string = () => '', depth = 0): string {
  const { parent, key, origin } = member;
  if (!parent) return nameOfMock(member.mock);
  if (!parent.parent && member.mock.isModule && !member.mock.options!.name)
    return accessor(key).replace(/^\./, '');
  const above = depth < DEPTH_SHOWN ? nameOf(parent, printCall, depth + 1) : `${nameOfMock(member.mock)}…`;
  if (key === AWAITED) return `(await ${above})`;
  if (key !== RESULT) return above + accessor(key);
  if (isPrototype(member)) return `${above}.prototype`;
  return `${origin?.kind === 'construction' ? 'new ' : ''}${above}(${printCall(member)})`;
}

/** Whether the test gave an option of the member's name, and may have meant the member. */
export function isNamedLikeOption({ mock, depth, key }: Member): boolean {
  return depth === 1 && key !== 'values' && Object.hasOwn(mock.options?.given ?? {}, key);
}

export function optionHint(member: Member): string | false {
  const key = String(member.key);
  return (
    isNamedLikeOption(member) &&
    `The option "${key}" does not set ${nameOf(member)}. For that, write { values: { ${key}: … } }.`
  );
}

/** How a mock shows among other values. */
export function shortName(member: Member): string {
  const name = nameOf(member);
  if (isNamedLikeOption(member)) return `[mock ${name}, to be set with values and not by the option]`;
  return name === 'mock' ? '[mock]' : `[${member.mock.backing.noun} ${name}]`;
}

/** For any report on a mock that is a plain one although `configure` has set `defaults`. */
export function untypedHint({ mock }: Member): string | false {
  return (
    mock.whyUntyped !== undefined &&
    `${nameOfMock(mock)} is a plain mock, since defaults cannot know its type: ${mock.whyUntyped}.`
  );
}
