import { misuse } from '../../base/errors.js';
import { quietly } from '../../base/mode.js';
import { type AnyFunction, isAsync, isObject, tagOf } from '../../base/values.js';
import { anyUseOf } from '../../matching/native-patterns.js';
import { NOTHING } from '../../model/answer.js';
import { isPatchedObject, isWithin, type Member } from '../../model/member.js';
import type { Pattern } from '../../model/pattern.js';
import { memberOf } from '../../model/registry.js';
import { isRunnerMock } from '../../model/runner-mock.js';
import {
  asyncMessage,
  noInteractionMessage,
  notACallbackMessage,
  realFunctionMessage,
  realValueMessage,
  severalMessage,
  unreachedMessage,
  unwatchedMessage,
} from '../../report/misuse.js';
import { sourceOf } from '../../values/classes.js';
import { peek } from '../answer/peek.js';
import { noteUsedAsData, noteUsedAsMember } from '../scope/lookups.js';
import { scopeFor } from '../scope/ownership.js';
import { valuesIn } from './misplaced.js';
import { type Described, Recorder, recordWith } from './recorder.js';

/** Runs a callback whose interactions go to `recorder`, and gives what it returned. */
export function runDescribing(
  caller: string,
  recorder: Recorder,
  callback: unknown,
  subject?: unknown,
): unknown {
  if (typeof callback !== 'function' || memberOf(callback) || isRunnerMock(callback))
    throw misuse(notACallbackMessage(caller, callback));
  if (tagOf(callback) === 'AsyncFunction') throw misuse(asyncMessage(caller, callback));
  const returned = recordWith(recorder, (): unknown => (callback as AnyFunction)(subject));
  if (returned !== recorder.described.at(-1)?.value && tagOf(returned) === 'Promise') {
    // An `async` function that was compiled for an older target. Its outcome is of no use to anyone.
    if (isAsync(callback)) (returned as Promise<unknown>).catch(() => undefined);
    if (isAsync(callback) || recorder.described.length > 0) throw misuse(asyncMessage(caller, callback));
  }
  return returned;
}

/** The values of the getters, computed stubs and defaults that the callback read on its way to an argument. */
function valuesForArguments({ uncomputed }: Recorder, patterns: Pattern[]): Map<Member, unknown> | undefined {
  let values: Map<Member, unknown> | undefined;
  for (const member of uncomputed) {
    if (patterns.some((pattern) => isWithin(pattern.member, member))) continue;
    const value = quietly(peek, scopeFor(member), member, true);
    if (value !== NOTHING) (values ??= new Map()).set(member.canonical, value);
  }
  return values;
}

/** Adds advice to the language's error for a member that is absent or is not a function. */
function explained(caller: string, callback: unknown, { described }: Recorder, error: unknown): unknown {
  if (!isObject(error) || !/^(?:Type|Reference)Error$/.test(String((error as Error).name))) return error;
  const last = described.at(-1);
  const isPastSpy =
    last?.pattern.kind === 'read' && last.pattern.member.mock.noun === 'spy' && !memberOf(last.value);
  const text = isPastSpy ? realValueMessage(caller, last.pattern) : unreachedMessage(callback, error);
  return text ? misuse(`${text}\nThe callback threw: ${(error as Error).message}`) : error;
}

/**
 * Runs a callback of `when` or `verify`. A getter must not run if it is what the callback describes, which shows only
 * at the end. So for `() => save({ name: user.name })`, the callback runs a second time with the getter's value.
 */
function recordCallback(
  caller: string,
  callback: unknown,
  subject: unknown,
  wanted: 'last' | 'all',
): [Recorder, unknown] {
  const first = new Recorder(false);
  let values: Map<Member, unknown> | undefined;
  try {
    const returned = runDescribing(caller, first, callback, subject);
    const actions = first.described.filter(involvesMoreThanReads).map(({ pattern }) => pattern);
    values =
      actions.length > 0
        ? valuesForArguments(first, wanted === 'all' ? actions : actions.slice(-1))
        : undefined;
    if (!values) return [first, returned];
  } catch (error) {
    values = valuesForArguments(first, []);
    if (!values) throw explained(caller, callback, first, error);
  }
  const second = new Recorder(false, values);
  return [second, runDescribing(caller, second, callback, subject)];
}

/**
 * The test has stubbed or verified this pattern. That shows which members on its way are data and which are
 * methods or objects.
 */
export function noteNamed({ member, kind }: Pattern): void {
  const scope = scopeFor(member);
  if (kind === 'read' || kind === 'assignment') noteUsedAsData(scope, member);
  else noteUsedAsMember(scope, member);
  for (let above = member.parent; above?.parent; above = above.parent) noteUsedAsMember(scope, above);
}

function involvesMoreThanReads({ pattern }: Described): boolean {
  return pattern.kind !== 'read' || pattern.via !== undefined;
}

/**
 * Whether the callback ended at the read. In `() => config.hosts.length`, it went on into a real array, which no
 * pattern can describe.
 */
function endsAt({ value }: Described, returned: unknown): boolean {
  return (
    Object.is(returned, value) ||
    (returned === undefined && (!isObject(value) || memberOf(value) !== undefined))
  );
}

/** Whether the value, or one that it holds, shows in a key on the way to the member. */
function servesAsKey(value: unknown, member: Member): boolean {
  const keys: string[] = [];
  for (let step: Member = member; step.parent; step = step.parent) keys.push(String(step.key).toLowerCase());
  const pending = [value];
  for (let index = 0; index < pending.length && index < 200; index++) {
    const each = pending[index];
    if (isObject(each)) pending.push(...valuesIn(each));
    else if (each !== '' && keys.some((key) => showsIn(key, each))) return true;
  }
  return false;
}

/** A number may have been computed with, as in `rows[list.size - 1]`. */
function showsIn(key: string, value: unknown): boolean {
  return typeof value === 'number' ? /\d/.test(key) : key.includes(String(value).toLowerCase());
}

/** A read that the callback has made beside the one interaction that it describes, and that nothing would check. */
function droppedRead(described: Described[], chosen: Described): Described | undefined {
  const { pattern } = chosen;
  let hasArguments = false;
  for (let link: Pattern | undefined = pattern; link; link = link.via) hasArguments ||= link.args.length > 0;
  const position = described.indexOf(chosen);
  return described.find(({ pattern: read, value }, index) => {
    const leadsThere = [read.member, memberOf(value)].some((each) => each && isWithin(pattern.member, each));
    return !leadsThere && !(index < position && (hasArguments || servesAsKey(value, pattern.member)));
  });
}

/** The one interaction that a callback describes, or any use of a member that is given in its place. */
export function describeOne(caller: string, callback: unknown, subject?: unknown): Pattern {
  const member = typeof callback === 'function' ? memberOf(callback) : undefined;
  if (member && isPatchedObject(member)) throw misuse(realFunctionMessage(caller, member));
  const pattern = member ? anyUseOf(member) : patternOfCallback(caller, callback, subject);
  noteNamed(pattern);
  return pattern;
}

function patternOfCallback(caller: string, callback: unknown, subject: unknown): Pattern {
  // If the callback is a method that a spy could not patch, running it would run the real code.
  const unpatched = unwatchedMessage((_member, method) => method !== undefined && method === callback);
  if (unpatched) throw misuse(unpatched);
  const [{ described, conversion }, returned] = recordCallback(caller, callback, subject, 'last');
  const actions = described.length > 1 ? described.filter(involvesMoreThanReads) : described;
  if (actions.length > 1) throw misuse(severalMessage(caller, actions));
  const converted = conversion && { pattern: conversion, value: returned, site: undefined };
  const chosen = actions[0] ?? converted ?? described.at(-1);
  if (!chosen) throw misuse(noInteractionMessage(caller, callback));
  const { pattern } = chosen;
  const dropped = described.length > 1 && quietly(droppedRead, described, chosen);
  if (dropped) throw misuse(severalMessage(caller, [dropped, chosen]));
  if (pattern.kind === 'read' && !endsAt(chosen, returned)) throw misuse(realValueMessage(caller, pattern));
  const { member } = pattern;
  if (subject === undefined) member.mock.mention ??= { source: sourceOf(callback), member };
  return pattern;
}

/** All the interactions that a block describes, in order. */
export function describeAll(caller: string, block: unknown, subject: unknown): Pattern[] {
  const [recorder] = recordCallback(caller, block, subject, 'all');
  if (recorder.described.length === 0) throw misuse(noInteractionMessage(caller, block));
  const patterns = recorder.described.map((entry) => entry.pattern);
  patterns.forEach(noteNamed);
  return patterns;
}
