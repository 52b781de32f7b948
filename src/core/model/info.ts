import { argumentsForTest, type Invocation } from './invocation.js';
import { AWAITED, isPrototype, type Member, RESULT, rootOf } from './member.js';
import type { InvocationInfo, Outcome } from './options.js';
import { valueOf } from './registry.js';

function memberPathOf(member: Member): string | symbol | undefined {
  const { parent, key } = member;
  if (!parent) return undefined;
  const above = memberPathOf(parent);
  if (isPrototype(member)) return above === undefined ? 'prototype' : `${String(above)}.prototype`;
  if (key === AWAITED) return above;
  if (key === RESULT) return `${String(above ?? '')}()`;
  return above === undefined ? key : `${String(above)}.${String(key)}`;
}

export function outcomeOf({ outcome, result }: Invocation): Outcome {
  return { type: outcome, value: result };
}

export function infoOf(invocation: Invocation): InvocationInfo {
  const { member, kind } = invocation;
  return {
    mock: valueOf(rootOf(member)),
    kind,
    member: memberPathOf(member),
    args: argumentsForTest(invocation),
    outcome: outcomeOf(invocation),
  };
}
