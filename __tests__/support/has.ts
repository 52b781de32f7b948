import { expect } from '@jest/globals';

export const has = (text: string) => expect.stringContaining(text);
