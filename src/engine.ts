// The one bundle that holds the engine. The main entry, the drop-in entries and Mocha's import it, and users cannot.
export * from './index.js';
export * from './surfaces/adapter/index.js';
export * from './surfaces/drop-in/index.js';
export * from './surfaces/helpers.js';
