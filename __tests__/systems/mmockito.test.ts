// What a user of mmockito, the MATLAB library, can express.
import { describe, expect, test } from '@jest/globals';
import {
  any,
  anyArgs,
  argThat,
  atLeast,
  atMost,
  between,
  containing,
  inOrder,
  mock,
  never,
  spy,
  times,
  verify,
  verifyNoInteractions,
  verifyNoMoreInteractions,
  when,
} from 'mockwright';
import { endFailure, errorOf, failureOf, violationOf } from '../support/failures';

interface Tour {
  /** The length of a neighbouring tour, and the move that leads to it. */
  neighbour(): [length: number, move: string];
  apply(move: string): boolean;
  describe(...details: unknown[]): string;
}

interface Logger {
  improved(length: number): void;
  rejected(length: number): void;
  finished(best: number): void;
}

function shorten(tour: Tour, logger: Logger, start: number, patience: number) {
  let best = start;
  for (let failures = 0; failures < patience;) {
    const [length, move] = tour.neighbour();
    if (length < best && tour.apply(move)) {
      [best, failures] = [length, 0];
      logger.improved(length);
    } else {
      failures++;
      logger.rejected(length);
    }
  }
  logger.finished(best);
  return best;
}

describe('a local search driven by consecutive answers', () => {
  function search() {
    const [tour, logger] = [mock<Tour>({ strict: true }), mock<Logger>()];
    when(() => tour.neighbour())
      .thenReturn([90, 'swap'], [95, 'flip'], [70, 'shift'])
      .thenReturn([80, 'swap'])
      .times(2);
    when(() => tour.apply(any())).thenPass();
    return { best: shorten(tour, logger, 100, 2), tour, logger };
  }

  test('has its logger verified in order', () => {
    const { best, tour, logger } = search();
    expect(best).toBe(70);
    const order = inOrder(tour, logger);
    order.verify(() => tour.apply('swap'));
    order.verify(() => logger.improved(90));
    order.verify(() => logger.rejected(95));
    order.verify(() => logger.improved(70));
    order.verify(() => logger.rejected(80), times(2));
    order.verify(() => logger.finished(70));
    verifyNoMoreInteractions(tour, logger);
  });

  test('fails a wrong order', () => {
    const { logger } = search();
    const order = inOrder(logger);
    order.verify(() => logger.improved(70));
    expect(failureOf(() => order.verify(() => logger.improved(90)))).toContain('wrong order');
  });

  test('has counts that hold and counts that fail', () => {
    const { logger } = search();
    verify(logger.rejected);
    verify(logger.rejected, times(3));
    verify(logger.improved, atLeast(2));
    verify(logger.finished, atMost(1));
    verify(() => logger.improved(95), never());
    for (const count of [times(2), atLeast(4), atMost(2), never()]) {
      expect(failureOf(() => verify(logger.rejected, count))).toContain('received 3 calls');
    }
    expect(failureOf(() => verifyNoInteractions(logger))).toContain('Received 6 interactions');
  });

  test('fails if the search stops before the answers do', () => {
    const tour = mock<Tour>();
    when(() => tour.neighbour()).thenReturn([120, 'swap'], [50, 'flip']);
    expect(shorten(tour, mock(), 100, 1)).toBe(100);
    expect(endFailure()).toContain('Stub used too few times');
  });
});

test('answers mix returning and throwing, and a counted stub can step aside', () => {
  const tour = mock<Tour>();
  when(() => tour.apply('swap')).thenPass();
  when(() => tour.apply('swap'))
    .thenReturn(false)
    .times(2)
    .thenThrow(new RangeError('stuck'))
    .thenFallThrough();
  expect([
    tour.apply('swap'),
    tour.apply('swap'),
    errorOf(() => tour.apply('swap')).message,
    tour.apply('swap'),
  ]).toEqual([false, false, 'stuck', true]);
});

test('matchers mix with values', () => {
  const tour = mock<Tour>();
  when(() => tour.describe(anyArgs())).thenReturn('other');
  when(() => tour.describe('leg', between(1, 5))).thenReturn('short leg');
  when(() => tour.describe(containing('city'), any(Number))).thenReturn('city');
  when(() => tour.describe(argThat(Array.isArray))).thenReturn('route');
  const details = [['leg', 5], ['leg', 6], ['a city', 1], ['a city', '1'], [[1, 2]], []];
  expect(details.map((args) => tour.describe(...args))).toEqual([
    'short leg',
    'other',
    'city',
    'other',
    'route',
    'other',
  ]);
});

test('a tolerant mock accepts what a strict one refuses', () => {
  expect(mock<Tour>().describe()).toBeUndefined();
  expect(violationOf(() => mock<Tour>({ strict: true }).describe())).toContain('Unexpected call');
});

test('a spy runs what is not stubbed', () => {
  const moves = spy(new Set(['swap']));
  when(() => moves.has('flip')).thenPass();
  expect([moves.has('swap'), moves.has('flip'), moves.has('shift')]).toEqual([true, true, false]);
  expect(failureOf(() => verifyNoMoreInteractions(moves))).toContain('Received 2 interactions');
});
