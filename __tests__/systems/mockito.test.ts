// What a user of Mockito, the Java library, can express.
import { describe, expect, test } from '@jest/globals';
import { any, mock, never, spy, times, verify, when } from 'mockwright';
import { failureOf, misuseOf } from '../support/failures';

class Valve {
  constructor() {
    throw new Error('There is no hardware here.');
  }
  pressure(): number {
    throw new Error('not written yet');
  }
  setOpening(percent: number): void {
    throw new Error(`not written yet: ${percent}`);
  }
}

function regulate(valve: Valve) {
  try {
    const before = valve.pressure();
    valve.setOpening(before > 5 ? 100 : 10);
    return valve.pressure() < before ? 'falling' : 'steady';
  } catch {
    return `${valve} is broken`;
  }
}

test('a class with no working code is mocked, and gives nothing until it is stubbed', () => {
  const valve = mock(Valve);
  expect(valve.pressure()).toBeUndefined();
  when(() => valve.pressure()).thenReturn(3);
  expect(regulate(valve)).toBe('steady');
});

test('a setter is verified by its argument and its count', () => {
  const valve = mock(Valve);
  when(() => valve.pressure()).thenReturn(3);
  regulate(valve);
  verify(() => valve.setOpening(10));
  verify(() => valve.setOpening(100), never());
  verify(valve.pressure, times(2));
  expect(failureOf(() => verify(() => valve.setOpening(100)))).toContain('expected 100, received 10');
});

test('a hardware failure is an answer, and toString can be stubbed', () => {
  const valve = mock(Valve);
  when(() => valve.pressure()).thenThrow(new Error('sensor lost'));
  when(() => valve.toString()).thenReturn('valve 7');
  expect(regulate(valve)).toBe('valve 7 is broken');
});

test('chance is made certain', () => {
  const roll = () => 1 + Math.floor(Math.random() * 6);
  spy(Math);
  when(() => Math.random()).thenReturn(0, 0.99);
  expect([roll(), roll()]).toEqual([1, 6]);
});

describe('state that changes between two reads needs no hand-written fake', () => {
  test('as a sequence', () => {
    const valve = mock(Valve);
    when(() => valve.pressure()).thenReturn(9, 4);
    expect(regulate(valve)).toBe('falling');
  });

  test('as the effect of a call, which catches code that never makes it', () => {
    const valve = mock(Valve);
    let pressure = 9;
    when(() => valve.pressure()).thenCall(() => pressure);
    when(() => valve.setOpening(any())).thenCall((percent) => void (pressure -= percent / 20));
    expect([valve.pressure(), valve.pressure()]).toEqual([9, 9]);
    expect(valve).not.toHaveMetExpectations();
    expect(regulate(valve)).toBe('falling');
  });
});

test('a real object can be neither stubbed nor verified', () => {
  const list = [1];
  expect(misuseOf(() => when(() => list.at(0)))).toContain('uses no mock');
  expect(misuseOf(() => verify(() => list.at(0)))).toContain('uses no mock');
});
