// Loading the engine connects it to the setup entry that is waiting for it, if there is one.

import { mockModule } from './tracker/index.js';
import { judge } from './common/expect.js';
import { engine } from './common/handover.js';
import { connectJest } from './jest/connect.js';
import { fromJest } from './jest/handover.js';
import { connectVitest } from './vitest/connect.js';
import { fromVitest } from './vitest/handover.js';

engine.judge ??= judge;
engine.mockModule ??= mockModule;
fromJest.accept(connectJest);
fromVitest.accept(connectVitest);
