// The types that most tests mock.

export interface User {
  id: number;
  name: string;
  tags?: string[];
  address?: { city: string; zip?: string };
}

export interface Repo {
  get(id: number): User | undefined;
  find(name: string, limit?: number): User[];
  save(user: User): void;
  load(id: number): Promise<User>;
  has(id: number): boolean;
  count(): number;
  put(value: unknown, ...more: unknown[]): unknown;
}

export interface Config {
  port: number;
  host: string;
  debug: boolean;
  started: Date;
  database: { url: string; connect(): boolean };
}

export interface Query {
  name: string;
  where(condition: unknown): Query;
  first(): string;
  count(): number;
}

export interface Database {
  table(name: string): Query;
  users: Repo;
}

export interface File {
  size: number;
  open(): void;
  read(length?: number): string;
  write(data: unknown): void;
  close(): void;
}

export const ada: User = { id: 1, name: 'Ada' };
export const bo: User = { id: 2, name: 'Bo' };
