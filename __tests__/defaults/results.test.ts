// Results that may stand for a failure, and functions that cannot return.
import { describe, expect, test } from '@jest/globals';
import { any, mock, never, verify, when } from 'mockwright';

type Query =
  | { status: 'error'; isError: true; isLoading: false; error: Error; data: undefined }
  | { status: 'success'; isError: false; isLoading: false; error: null; data: string[] }
  | { status: 'pending'; isError: false; isLoading: true; error: null; data: undefined };
type Rows =
  { data: null; error: { message: string }; success: false } | { data: string[]; error: null; success: true };

interface Api {
  query: Query;
  useQuery(key: string): Query;
  select(): Promise<Rows>;
  rows: Rows;
  redirect(path: string): never;
}

const create = () => mock<Api>({ defaults: 'deep' });

describe('a union whose arms differ in a null error', () => {
  test('has an arm with no error', async () => {
    const api = create();
    expect([api.useQuery('a').status, api.query.error]).toEqual(['success', null]);
    const { data, error } = await api.select();
    expect([data, error]).toEqual([[], null]);
  });

  test('keeps that arm for values that fit it', () => {
    expect(mock<Api>({ defaults: 'deep', values: { query: { isLoading: false } } }).query.status).toBe(
      'success',
    );
  });

  const api = create();

  test('is narrowed by a stub, which counts as a use', () => {
    expect(api.query.isError).toBe(false);
    when(() => api.useQuery('a').status).thenReturn('error');
    when(() => api.rows.error).thenReturn({ message: 'down' });
    expect([api.useQuery('a').isError, api.useQuery('b').isError, api.rows.data]).toEqual([
      true,
      false,
      null,
    ]);
  });

  test('only for that test', () => {
    expect([api.useQuery('a').isError, api.rows.data]).toEqual([false, []]);
  });
});

describe.each([true, 'deep'] as const)('a function typed never, with defaults: %s', (defaults) => {
  test('throws, so the code does not run on', () => {
    const api = mock<Api>({ defaults });
    expect(() => {
      api.redirect('/login');
      api.useQuery('a');
    }).toThrow('typed never');
    verify(() => api.redirect('/login'));
    verify(() => api.useQuery(any()), never());
  });
});
