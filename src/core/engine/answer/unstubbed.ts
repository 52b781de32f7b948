import { quietly } from '../../base/mode.js';
import { isAsync, type Key } from '../../base/values.js';
import { NOTHING } from '../../model/answer.js';
import { isPartial } from '../../model/deep-type.js';
import { infoOf } from '../../model/info.js';
import type { Invocation } from '../../model/invocation.js';
import { stubsWithin } from '../../model/ledger.js';
import { someLedger } from '../../model/ledgers.js';
import type { Member } from '../../model/member.js';
import type { Options } from '../../model/options.js';
import { valueOf } from '../../model/registry.js';
import { optionsIn, type Scope } from '../../model/scope.js';
import { currentScope } from '../../model/state.js';
import { defaultOfCall, defaultOfRead } from './defaults.js';
import { invoke, runTrackedOriginal } from './original.js';
import { isOwnWork } from './own-work.js';

/** What was assigned to the member, or else what `values` holds for it. */
export function plainValue(scope: Scope, member: Member, options: Options | undefined): unknown {
  const { habits, isSpy } = member.mock;
  if (habits && !isSpy) return habits.plainValue(member);
  for (let holder: Scope | undefined = scope; holder; holder = holder.parent) {
    if (holder.cells?.has(member)) return holder.cells.get(member);
  }
  const given = givenValue(member, options);
  return isPartial(member, given) ? NOTHING : given;
}

/** What `values` holds for the members of this one. On a deep mock, a partial value holds those of its member. */
export function valuesFor(member: Member, options: Options | undefined): object | undefined {
  if (!member.parent || !options?.values) return options?.values;
  const given = member.mock.typeGraph && givenValue(member, options);
  return isPartial(member, given) ? given : undefined;
}

function givenValue({ parent, key }: Member, options: Options | undefined): unknown {
  const values = parent && valuesFor(parent, options);
  if (!values) return NOTHING;
  const isGiven = key in Object.prototype ? Object.hasOwn(values, key) : key in values;
  return isGiven ? Reflect.get(values, key) : NOTHING;
}

export function keysOfValues(member: Member): Key[] {
  return Reflect.ownKeys(valuesFor(member, optionsIn(currentScope(), member.mock)) ?? {});
}

function answerAssignment(scope: Scope, invocation: Invocation, options: Options): unknown {
  const { member, args } = invocation;
  const { isSpy } = member.mock;
  if (options.fields ?? (isSpy ? plainValue(scope, member, options) !== NOTHING : !options.strict)) {
    return scope.setCell(member, args[0]);
  }
  if (!isSpy) return NOTHING;
  if ((member.original?.isField || member.original?.isReplaced) && isOwnWork(member.mock))
    invocation.standing = 'incidental';
  return runTrackedOriginal(invocation);
}

function answerRead(scope: Scope, invocation: Invocation, options: Options): unknown {
  const { member } = invocation;
  if (someLedger(scope, member, stubsWithin)) return valueOf(member);
  const plain = plainValue(scope, member, options);
  if (plain !== NOTHING) return plain;
  if (member.mock.isSpy) {
    if (member.original?.isField) invocation.standing = 'incidental';
    return runTrackedOriginal(invocation);
  }
  return valuesFor(member, options) ? valueOf(member) : defaultOfRead(scope, member);
}

function answerCall(scope: Scope, invocation: Invocation, options: Options): unknown {
  const { member } = invocation;
  const plain = plainValue(scope, member, options);
  if (typeof plain === 'function' && plain !== member.value)
    return invoke(plain, invocation, invocation.receiver);
  if (member.mock.isSpy && member.original && !options.strict) return runTrackedOriginal(invocation);
  const declared = defaultOfCall(scope, invocation);
  if (declared !== NOTHING) return declared;
  return options.fallback ? options.fallback(infoOf(invocation)) : NOTHING;
}

/** The answer of an assigned field, `values`, a spy's original, `defaults` or `fallback`, in that order. */
export function answerUnstubbed(scope: Scope, invocation: Invocation, options: Options): unknown {
  if (invocation.kind === 'read') return answerRead(scope, invocation, options);
  const { habits, isSpy } = invocation.member.mock;
  if (habits && !isSpy) return habits.answer(invocation, invocation.receiver);
  if (invocation.kind === 'assignment') return answerAssignment(scope, invocation, options);
  return answerCall(scope, invocation, options);
}

/** What a tolerant mock gives when nothing answers. */
export function tolerantAnswer({ member, kind }: Invocation): unknown {
  if (member.mock.habits) return member.mock.habits.emptyAnswer;
  if (kind === 'read') return valueOf(member);
  return kind === 'call' && isAsync(member.original?.value) ? quietly(() => Promise.resolve()) : undefined;
}
