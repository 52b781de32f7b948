import type { Rule, Scope, SourceCode } from 'eslint';
import type { CallExpression, Identifier, Node } from 'estree';

/** Within `node`, what these rules report is how mockwright is meant to be used. */
export interface Region {
  node: Node;
  rules: RegExp;
  /** Whether a report must be on the node itself, and not on a part of it. */
  isExact?: boolean;
}

const ENTRY = /^mockwright(?:\/(?:ts-mockito|mock-extended))?$/;
/** They take a callback that only describes calls, or a member in its place. */
const DESCRIBING = /^(?:when|verify|verifyEventually|record|capture)$/;
const TAKING_MEMBERS =
  /^(?:invocationsOf|clearInvocations|includeSetupInvocations|reset|isMock|inOrder|verifyNo(?:More)?Interactions|mockClear|mockReset)$/;
const ASSERTING = /^verify/;
const UNTYPED_MATCHER = /^(?:any\w*|containing|between|match|notNull|objectContaining|strictEqual)$/;
const OUR_MATCHER =
  /^toHave(?:Invocation|InvocationsInOrder|NoInvocations|NoMoreInvocations|MetExpectations)$/;
const SPY_MATCHER = /^toHave(?:Been\w*Called|\w*Returned|\w*Resolved)/;

const UNBOUND = /(?:^|\/)unbound-method$/;
const IN_DESCRIPTIONS =
  /(?:^|\/)(?:no-confusing-void-expression|no-floating-promises|no-unused-expressions|no-return-assign|no-unsafe-return|no-new)$/;
const UNSAFE_ANY = /\/no-unsafe-(?:argument|assignment)$/;
const NO_ASSERTION = /\/expect-expect$/;

/** Finds those regions in one file. */
export class Regions {
  constructor(private readonly source: SourceCode) {}

  of(call: CallExpression): Region[] {
    const name = this.nameOfOurs(call.callee) ?? '';
    const method = methodNameOf(call);
    const args = call.arguments as Node[];
    const describes =
      DESCRIBING.test(name) || OUR_MATCHER.test(method) || this.isAction(call) || this.isVerifyOfOurs(call);
    const subject =
      OUR_MATCHER.test(method) || (SPY_MATCHER.test(method) && this.importsUs()) ? subjectOf(call) : [];
    const members = [...(describes || TAKING_MEMBERS.test(name) ? args : []), ...subject];
    const asserts = ASSERTING.test(name) || this.isVerifyOfOurs(call);
    return [
      ...members.map((node) => ({ node, rules: UNBOUND, isExact: true })),
      ...(describes ? args.map((node) => ({ node, rules: IN_DESCRIPTIONS })) : []),
      ...(UNTYPED_MATCHER.test(name) ? [{ node: holderOf(call), rules: UNSAFE_ANY, isExact: true }] : []),
      ...(asserts ? this.callsAround(call).map(({ callee }) => ({ node: callee, rules: NO_ASSERTION })) : []),
    ];
  }

  private callsAround(node: Node): CallExpression[] {
    return this.source.getAncestors(node).filter((each) => each.type === 'CallExpression');
  }

  private importsUs(): boolean {
    return this.source.ast.body.some(
      (each) => each.type === 'ImportDeclaration' && ENTRY.test(String(each.source.value)),
    );
  }

  private variableOf(name: Identifier): Scope.Variable | undefined {
    for (let scope: Scope.Scope | null = this.source.getScope(name); scope; scope = scope.upper) {
      const variable = scope.set.get(name.name);
      if (variable) return variable;
    }
    return undefined;
  }

  /** The export of ours that an expression names, under whatever name it was imported. `*` for the whole entry. */
  private nameOfOurs(node: Node): string | undefined {
    if (node.type === 'MemberExpression' && node.property.type === 'Identifier')
      return this.nameOfOurs(node.object) === '*' ? node.property.name : undefined;
    const definition = node.type === 'Identifier' ? this.variableOf(node)?.defs[0] : undefined;
    if (definition?.type !== 'ImportBinding' || !ENTRY.test(String(definition.parent.source?.value)))
      return undefined;
    return definition.node.type === 'ImportSpecifier' ? (definition.node.imported as Identifier).name : '*';
  }

  /** A call of the parameter that `record` gives to its block. */
  private isAction({ callee }: CallExpression): boolean {
    const definition = callee.type === 'Identifier' ? this.variableOf(callee)?.defs[0] : undefined;
    const call = definition?.type === 'Parameter' ? (definition.node as Rule.Node).parent : undefined;
    return call?.type === 'CallExpression' && this.nameOfOurs(call.callee) === 'record';
  }

  /** A check on what `inOrder` or `record` gave. */
  private isVerifyOfOurs(call: CallExpression): boolean {
    if (call.callee.type !== 'MemberExpression' || !ASSERTING.test(methodNameOf(call))) return false;
    const { object } = call.callee;
    const sources =
      object.type === 'Identifier'
        ? (this.variableOf(object)?.references.map(({ writeExpr }) => writeExpr) ?? [])
        : [object];
    return sources.some(
      (each) =>
        each?.type === 'CallExpression' && /^(?:inOrder|record)$/.test(this.nameOfOurs(each.callee) ?? ''),
    );
  }
}

function methodNameOf({ callee }: CallExpression): string {
  return callee.type === 'MemberExpression' && callee.property.type === 'Identifier'
    ? callee.property.name
    : '';
}

/** The argument of the `expect` that a matcher is called on. */
function subjectOf({ callee }: CallExpression): Node[] {
  let start: Node = callee;
  while (start.type === 'MemberExpression') start = start.object;
  return start.type === 'CallExpression' ? start.arguments : [];
}

/** What a rule reports when the value has the type `any`. */
function holderOf(value: Node): Node {
  const { parent } = value as Rule.Node;
  return parent && ['Property', 'AssignmentExpression', 'SpreadElement'].includes(parent.type)
    ? parent
    : value;
}
