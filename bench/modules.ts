// bench/engine.js writes the real file, with a module type for each size.
export declare const deepModules: Record<number, () => object>;
