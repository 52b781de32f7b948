import * as runner from '@jest/globals';

/** `jest` or `vi`, whichever runs the tests. */
export const tools = (Reflect.get(runner, 'vi') ?? runner.jest) as typeof runner.jest;

/** How many random cases a property test tries. `npm run test:quick`, `test:compat` and `.ci/run` take a tenth. */
export const sampleCount = (full: number) => (process.env.MOCKWRIGHT_QUICK ? Math.ceil(full / 10) : full);
