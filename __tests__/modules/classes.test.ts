import { expect, test } from '@jest/globals';
import { any, invocationsOf, mockFn, mockModule, never, once, times, verify, when } from 'mockwright';
import { endFailure, failureOf, misuseOf } from '../support/failures';

class RealWidget {
  constructor(readonly size: number) {}
  draw(colour = 'red') {
    return `${colour} ${this.size}`;
  }
}

const widgetClass = () => mockFn<typeof RealWidget>({ name: 'Widget' });

test('a stub on the prototype covers all instances, and one on a construction only its own', () => {
  const Widget = widgetClass();
  when(Widget.prototype.draw).thenReturn('any');
  when(() => new Widget(1).draw()).thenReturn('one');
  expect([new Widget(1).draw(), new Widget(2).draw(), new Widget(1).draw('blue')]).toEqual([
    'one',
    'any',
    'any',
  ]);
  expect(new Widget(3)).toBeInstanceOf(Widget);
});

test('checks go the same way', () => {
  const Widget = widgetClass();
  const [first] = [new Widget(1), new Widget(2)].filter((widget) => widget.draw('blue') === undefined);
  verify(() => Widget.prototype.draw('blue'), times(2));
  verify(() => new Widget(2).draw('blue'), once());
  verify(() => first.draw(any()), once());
  expect(Widget.prototype.draw).toHaveBeenCalledTimes(2);
  expect(invocationsOf(Widget.prototype.draw)).toHaveLength(2);
  expect(failureOf(() => verify(Widget.prototype.draw, never()))).toContain('Widget.prototype.draw');
  expect(failureOf(() => verify(() => new Widget(3).draw('blue')))).toContain('new Widget(3).draw');
});

test('an unused stub on the prototype fails', () => {
  const Widget = widgetClass();
  when(Widget.prototype.draw).thenReturn('');
  new Widget(1);
  expect(endFailure()).toContain('Stub never used: Widget.prototype.draw');
});

test('a subclass inherits the mocked methods', () => {
  const Widget = widgetClass();
  class Button extends Widget {
    label = 'OK';
    render() {
      return `${this.label} ${this.draw()} ${super.draw('blue')}`;
    }
  }
  when(() => Widget.prototype.draw()).thenReturn('plain');
  when(() => new Widget(1).draw('blue')).thenReturn('blue');
  const button = new Button(1);
  expect(button.render()).toBe('OK plain blue');
  expect(button).toBeInstanceOf(Button);
  expect(button).toBeInstanceOf(Widget);
  verify(() => new Widget(1), once());
});

test('thenCall on a construction gets the new object and new.target', () => {
  const Widget = widgetClass();
  class Button extends Widget {}
  when(Widget).thenCall(function (size) {
    Object.assign(this, { size, madeAs: new.target });
  } as never);
  when(Widget.prototype.draw).thenReturn('drawn');
  const [widget, button] = [new Widget(1), new Button(2)] as (RealWidget & { madeAs: unknown })[];
  expect([widget.size, widget.draw(), button.size, button.draw()]).toEqual([1, 'drawn', 2, 'drawn']);
  expect(widget.madeAs).toBe(Widget);
  expect(button.madeAs).toBe(Button);
});

test("a module's original class runs for real until it is stubbed", () => {
  const { Widget } = mockModule({ original: { Widget: class Widget extends RealWidget {} } });
  when(() => new Widget(1).draw()).thenReturn('one');
  expect([new Widget(1).draw(), new Widget(2).draw()]).toEqual(['one', 'red 2']);
  verify(Widget.prototype.draw, times(2));
});

test('mockModule refuses wrong options', () => {
  expect(misuseOf(() => mockModule({ original: undefined }))).toContain('takes the real module');
  expect(misuseOf(() => mockModule({ exports: 'a' as never }))).toContain('an array of names');
  expect(misuseOf(() => mockModule({ deliver: 1 } as never))).toContain('{ values: { deliver: … } }');
});
