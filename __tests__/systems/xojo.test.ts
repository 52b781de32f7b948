// What a user of Xojo's mock objects can express.
import { describe, expect, test } from '@jest/globals';
import { anyArgs, argThat, mock, same, when } from 'mockwright';
import { endFailure, matcherFailureOf, violationOf } from '../support/failures';

class Guest {
  constructor(
    public name: string,
    public arrived = 0,
  ) {}
}

interface Hotel {
  season: string;
  note: string;
  rate(room: number): number;
  book(guest: Guest, ...rooms: number[]): string;
}

describe('must-be-met beside may-be-met', () => {
  function expectBooking() {
    const hotel = mock<Hotel>({ strict: true });
    when(() => hotel.book(new Guest('Ada'), 11, 12))
      .thenReturn('B-1')
      .once();
    when(() => (hotel.note = 'late arrival')).once();
    when(() => hotel.rate(11))
      .thenReturn(80)
      .anyTimes();
    when(() => hotel.season)
      .thenReturn('low')
      .anyTimes();
    return hotel;
  }

  test('passes with the optional ones unused', () => {
    const hotel = expectBooking();
    expect(hotel.book(new Guest('Ada'), 11, 12)).toBe('B-1');
    hotel.note = 'late arrival';
    expect(hotel).toHaveMetExpectations();
  });

  test('fails with only the optional ones used, and names both others', () => {
    const hotel = expectBooking();
    expect([hotel.rate(11), hotel.rate(11), hotel.season]).toEqual([80, 80, 'low']);
    expect(matcherFailureOf(() => expect(hotel).toHaveMetExpectations())).toMatch(
      /^2 problems[^]*hotel.book[^]*hotel.note = "late arrival"/,
    );
    endFailure();
  });

  test.each([
    [
      'another object',
      (hotel) => hotel.book(new Guest('Bo'), 11, 12),
      'argument 1.name: expected "Ada", received "Bo"',
    ],
    ['too few values', (hotel) => hotel.book(new Guest('Ada'), 11), 'argument 3: expected 12, received none'],
    [
      'too many values',
      (hotel) => hotel.book(new Guest('Ada'), 11, 12, 13),
      'argument 4: expected none, received 13',
    ],
    [
      'another property value',
      (hotel) => (hotel.note = 'early'),
      'value: expected "late arrival", received "early"',
    ],
    ['other arguments to an optional one', (hotel) => hotel.rate(12), 'Closest stub: hotel.rate(11)'],
  ])('refuses %s', (_name, use, difference) => {
    const hotel = expectBooking();
    expect(violationOf(() => use(hotel))).toContain(difference);
  });
});

test('objects compare by identity or by a rule of their own', () => {
  const [hotel, ada] = [mock<Hotel>(), new Guest('Ada', 1)];
  when(() =>
    hotel.book(
      argThat((guest) => guest.name === 'Ada'),
      anyArgs(),
    ),
  ).thenReturn('by name');
  when(() => hotel.book(same(ada), anyArgs())).thenReturn('in person');
  expect([ada, new Guest('Ada', 2), new Guest('Bo')].map((guest) => hotel.book(guest, 1))).toEqual([
    'in person',
    'by name',
    undefined,
  ]);
});
