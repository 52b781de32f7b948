// The one bundle that holds the engine. The main entry and the drop-in entries import it, and users cannot.
export * from './index.js';
export * from './surfaces/drop-in/index.js';
export * from './surfaces/helpers.js';
