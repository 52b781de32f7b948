import { stripVTControlCharacters } from 'node:util';
import { expect } from '@jest/globals';
import { checkMocks, MisuseError, UnexpectedCallError, VerificationError } from 'mockwright';

export const isVitest = '__vitest_worker__' in globalThis;

/** The error that the work throws. It fails the test if there is none. */
export function errorOf(work: () => unknown): Error {
  try {
    work();
  } catch (error) {
    return error as Error;
  }
  throw new Error('Expected an error, but nothing was thrown.');
}

/** A message without colours, and with a test's folder and line numbers masked so that tests can be edited. */
export function plain(message: string): string {
  return stripVTControlCharacters(message)
    .replace(/(?<![\w/])(?:__tests__\/)?[\w-]+\/(?=[\w.-]+\.ts:\d+(?![\d:]))/g, '')
    .replace(/(\.[jt]s):\d+/g, '$1:N');
}

function messageOf(work: () => unknown, type: new () => Error): string {
  const error = errorOf(work);
  if (!(error instanceof type)) throw error;
  return plain(error.message);
}

export const misuseOf = (work: () => unknown) => messageOf(work, MisuseError);
export const failureOf = (work: () => unknown) => messageOf(work, VerificationError);
export const matcherFailureOf = (work: () => unknown) => plain(errorOf(work).message);

/** What the end of the test would report. It also clears the mocks. */
export const endFailure = () => failureOf(checkMocks);

/** The message of an error that asks the code for a stub. It fails the test although it is caught, so this clears the mocks. */
export function swallowedMisuseOf(work: () => unknown): string {
  const message = misuseOf(work);
  expect(misuseOf(checkMocks)).toContain('The code caught this error');
  return message;
}

/** The message of a violation, which must be thrown and be reported again at the end. It clears the mocks. */
export function violationOf(work: () => unknown): string {
  const message = messageOf(work, UnexpectedCallError);
  expect(endFailure()).toContain(message);
  return message;
}
