import { setFlagsFromString } from 'node:v8';

/**
 * Stops V8 from optimising WebAssembly, which for us is SQLite. That work nearly doubles the processor time of a
 * start, and queries are quick enough without it. Must run before the core is loaded.
 */
export function skipWasmOptimiser(): void {
  setFlagsFromString('--no-wasm-tier-up');
  setFlagsFromString('--no-wasm-dynamic-tiering');
}
