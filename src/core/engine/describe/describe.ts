import { misuse } from '../../base/errors.js';
import { inMode } from '../../base/mode.js';
import { type AnyFunction, isAsync, isObject, tagOf } from '../../base/values.js';
import { anyUseOf } from '../../matching/native-patterns.js';
import type { Member } from '../../model/member.js';
import type { Pattern } from '../../model/pattern.js';
import { memberOf } from '../../model/registry.js';
import {
  asyncMessage,
  noInteractionMessage,
  notACallbackMessage,
  realValueMessage,
  severalMessage,
} from '../../report/misuse.js';
import { noteUsedAsData, noteUsedAsMember } from '../scope/lookups.js';
import { scopeFor } from '../scope/ownership.js';
import { type Described, Recorder } from './recorder.js';

/** Runs a callback whose interactions go to `recorder`, and gives what it returned. */
export function runDescribing(
  caller: string,
  recorder: Recorder,
  callback: unknown,
  subject?: unknown,
): unknown {
  if (typeof callback !== 'function' || memberOf(callback))
    throw misuse(notACallbackMessage(caller, callback));
  if (tagOf(callback) === 'AsyncFunction') throw misuse(asyncMessage(caller));
  const returned = inMode(recorder, (): unknown => (callback as AnyFunction)(subject));
  if (returned !== recorder.described.at(-1)?.value && tagOf(returned) === 'Promise') {
    // An `async` function that was compiled for an older target. Its outcome is of no use to anyone.
    if (isAsync(callback)) (returned as Promise<unknown>).catch(() => undefined);
    if (isAsync(callback) || recorder.described.length > 0) throw misuse(asyncMessage(caller));
  }
  return returned;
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

function noteMention(member: Member, callback: unknown): void {
  const { mock } = member;
  if (mock.name === undefined)
    mock.mention ??= { source: Function.prototype.toString.call(callback), member };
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

/** The one interaction that a callback describes, or any use of a member that is given in its place. */
export function describeOne(caller: string, callback: unknown, subject?: unknown): Pattern {
  const member = typeof callback === 'function' ? memberOf(callback) : undefined;
  let pattern: Pattern;
  if (member) pattern = anyUseOf(member);
  else {
    const recorder = new Recorder(false);
    const returned = runDescribing(caller, recorder, callback, subject);
    const { described } = recorder;
    const actions = described.length > 1 ? described.filter(involvesMoreThanReads) : described;
    if (actions.length > 1)
      throw misuse(
        severalMessage(
          caller,
          actions.map((entry) => entry.pattern),
        ),
      );
    const { conversion } = recorder;
    const chosen =
      actions[0] ??
      (conversion ? { pattern: conversion, value: returned, site: undefined } : described.at(-1));
    if (!chosen) throw misuse(noInteractionMessage(caller));
    ({ pattern } = chosen);
    if (pattern.kind === 'read' && !endsAt(chosen, returned)) throw misuse(realValueMessage(caller, pattern));
    if (subject === undefined) noteMention(pattern.member, callback);
  }
  noteNamed(pattern);
  return pattern;
}

/** All the interactions that a block describes, in order. */
export function describeAll(caller: string, block: unknown, subject: unknown): Pattern[] {
  const recorder = new Recorder(false);
  runDescribing(caller, recorder, block, subject);
  if (recorder.described.length === 0) throw misuse(noInteractionMessage(caller));
  const patterns = recorder.described.map((entry) => entry.pattern);
  patterns.forEach(noteNamed);
  return patterns;
}
