// What a test's source calls a mock. It only words reports, and gives nothing in doubt, since a wrong name is worse than none.
import type { CallExpression, Node } from '@babel/types';
import type { Position, Site } from '../core/base/location.js';
import { MOCK_MAKERS } from '../core/base/source-text.js';
import { orNothing } from '../core/base/values.js';
import type { WrittenName } from '../core/model/platform.js';
import { asVariable, PROVIDER_KEY } from '../core/report/mock-names.js';
import { sourcePositionOf, textOf } from '../node/files.js';
import { nodesOf } from './files.js';
import { dottedName, isAt, stringIn } from './syntax.js';

const MAKERS = [...MOCK_MAKERS, 'mockDeep', 'calledWithFn'];
const TRANSPARENT = /^(?:TS(?:As|Satisfies|NonNull)Expression|TSTypeAssertion|AwaitExpression)$/;

function lastNameOf(node: Node | null | undefined): string | undefined {
  if (node?.type === 'MemberExpression') return node.computed ? undefined : lastNameOf(node.property);
  if (node?.type === 'PrivateName') return node.id.name;
  return node?.type === 'Identifier' ? node.name : stringIn(node);
}

/** A token is a class, a constant, a string, or a call such as `getRepositoryToken(User)`. */
function nameOfToken(token: Node | undefined): string | undefined {
  const name = lastNameOf(token?.type === 'CallExpression' ? token.arguments[0] : token);
  return name && asVariable(name);
}

/** The name that a value gets where it stands. `outer` leads from its parent outwards. */
function nameOfPlace(node: Node, [parent, ...outer]: Node[]): string | undefined {
  const next = (): string | undefined => nameOfPlace(parent!, outer);
  const [holder] = outer;
  if (!parent || TRANSPARENT.test(parent.type)) return parent && next();
  switch (parent.type) {
    case 'VariableDeclarator':
      return lastNameOf(parent.id);
    case 'AssignmentExpression':
    case 'AssignmentPattern':
      return parent.right === node ? lastNameOf(parent.left) : undefined;
    case 'ClassProperty':
    case 'ClassPrivateProperty':
      return lastNameOf(parent.key);
    case 'ArrayExpression': {
      const assigned = holder?.type === 'AssignmentExpression' ? holder.left : undefined;
      const pattern = holder?.type === 'VariableDeclarator' ? holder.id : assigned;
      return pattern?.type === 'ArrayPattern'
        ? lastNameOf(pattern.elements[parent.elements.indexOf(node as never)])
        : undefined;
    }
    case 'ObjectProperty': {
      const key = parent.computed ? undefined : lastNameOf(parent.key);
      if (!PROVIDER_KEY.test(key ?? '') || holder?.type !== 'ObjectExpression') return key;
      const token = holder.properties.find(
        (each) => each.type === 'ObjectProperty' && lastNameOf(each.key) === 'provide',
      );
      return nameOfToken(token?.type === 'ObjectProperty' ? token.value : undefined);
    }
    case 'ArrowFunctionExpression':
      return holder?.type === 'ObjectProperty' && PROVIDER_KEY.test(lastNameOf(holder.key) ?? '')
        ? next()
        : undefined;
    case 'CallExpression': {
      const { callee } = parent;
      if (callee.type === 'Identifier') return callee.name === 'instance' ? next() : undefined;
      const isProvided = callee.type === 'MemberExpression' && PROVIDER_KEY.test(lastNameOf(callee) ?? '');
      return isProvided && callee.object.type === 'CallExpression'
        ? nameOfToken(callee.object.arguments[0])
        : undefined;
    }
    default:
      return undefined;
  }
}

function isMaker({ callee }: CallExpression, nodes: Node[]): boolean {
  const name = lastNameOf(callee) ?? '';
  const renames = (node: Node): boolean =>
    node.type === 'ImportSpecifier' && node.local.name === name && MAKERS.includes(dottedName(node.imported));
  return (
    (MAKERS.includes(name) && !/^(?:jest|vi)\.|\.replace$/.test(dottedName(callee))) || nodes.some(renames)
  );
}

function callsOnLine(nodes: Node[], { line }: Position): CallExpression[] {
  return nodes.filter(
    (node): node is CallExpression =>
      node.type === 'CallExpression' &&
      node.loc!.start.line <= line &&
      line <= (node.typeParameters ?? node.callee).loc!.end.line,
  );
}

/** The one call among these, or else the innermost at the position. A source map may be off by some columns. */
function chosenAmong(calls: CallExpression[], position: Position): CallExpression | undefined {
  return calls.length === 1 ? calls[0] : calls.findLast((call) => isAt(call, position));
}

function nameOfMock(nodes: Node[], position: Position): WrittenName | undefined {
  const call = chosenAmong(
    callsOnLine(nodes, position).filter((each) => isMaker(each, nodes)),
    position,
  );
  if (!call) return undefined;
  const outer = nodes
    .filter((node) => node !== call && node.start! <= call.start! && call.end! <= node.end!)
    .reverse();
  const [target] = call.arguments;
  const type = call.typeParameters?.params[0];
  const written = type && textOf(position.file)!.slice(type.start!, type.end!);
  const simple = /^(?:[\w$]+\.)*I?([A-Z][\w$]*)/.exec(written ?? '')?.[1];
  const isSeveral = type?.type === 'TSUnionType' || type?.type === 'TSIntersectionType';
  return {
    variable:
      nameOfPlace(call, outer) ??
      (lastNameOf(call.callee) === 'spy' && target ? dottedName(target) || undefined : undefined),
    type: isSeveral && /^[^()=\n]+$/.test(written!) ? `mock<${written}>` : simple && asVariable(simple),
  };
}

/** What the failing check was given, as `repo` in `expect(repo).toHaveNoInvocations()`. */
function nameOfSubject(nodes: Node[], position: Position): string | undefined {
  const subjectOf = ({ callee, arguments: args }: CallExpression): Node | undefined => {
    if (/^verifyNo/.test(dottedName(callee))) return args.length === 1 ? args[0] : undefined;
    let start: Node = callee;
    while (start.type === 'MemberExpression') start = start.object;
    return start.type === 'CallExpression' && dottedName(start.callee) === 'expect'
      ? start.arguments[0]
      : undefined;
  };
  const call = chosenAmong(callsOnLine(nodes, position).filter(subjectOf), position);
  return (call && dottedName(subjectOf(call)!)) || undefined;
}

/** Gives nothing if the file is gone, or does not parse. */
export function nameAt(site: Site, role: 'mock' | 'subject'): WrittenName | undefined {
  return orNothing(() => {
    const position = sourcePositionOf(site);
    if (!position) return undefined;
    const nodes = nodesOf(position.file);
    return role === 'mock' ? nameOfMock(nodes, position) : { variable: nameOfSubject(nodes, position) };
  });
}
