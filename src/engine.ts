// The one bundle that holds the engine. The main entry, the drop-in entries and Mocha's import it, and users cannot.
export * from './index.js';
export * from './setup/tracker/index.js';
export * from './drop-in/shared/index.js';
export * from './core/api/helpers.js';
