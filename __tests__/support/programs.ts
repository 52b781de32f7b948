// What the comparisons with other libraries share.
import fc from 'fast-check';

export const VALUES = [
  0,
  1,
  1,
  'a',
  undefined,
  null,
  NaN,
  { id: 1 },
  { id: 1 },
  { id: 2, more: [] },
  [1],
  () => 1,
];

/** An index into `VALUES`, mostly one of the first, so that calls meet stubs. */
export const value = fc.oneof(fc.nat(1), fc.nat(VALUES.length - 1));

/** What came of a step. Errors count as one, since the libraries word them differently. */
export async function outcomeOf(work: () => unknown) {
  const plain = (result) => (typeof result === 'function' ? 'a function' : result);
  let result;
  try {
    result = work();
  } catch (error) {
    return { threw: typeof error === 'string' ? error : 'an error' };
  }
  if (!(result instanceof Promise)) return { gave: plain(result) };
  return result.then(
    (resolved) => ({ resolved }),
    (error) => ({ rejected: error?.message ?? error }),
  );
}
