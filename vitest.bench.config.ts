import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/bench/**/*.bench.ts'],
    globalSetup: 'test/support/build-first.ts',
    testTimeout: 1_800_000,
    hookTimeout: 600_000,
    expect: { poll: { timeout: 120_000, interval: 5 } },
    // As `skipWasmOptimiser` sets them in the app.
    execArgv: ['--no-wasm-tier-up', '--no-wasm-dynamic-tiering'],
    fileParallelism: false,
    disableConsoleIntercept: true,
  },
});
