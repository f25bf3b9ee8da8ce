import { defineConfig } from 'vitest/config';

// Run by `npm run test:runtimes`, which installs the runtimes.
export default defineConfig({
  test: {
    include: ['test/runtimes/*.runtime.ts'],
    globalSetup: ['test/support/build-first.ts', 'test/runtimes/start-wine.ts'],
    // Limits for a hung test, not measurements.
    testTimeout: 300_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 90_000, interval: 50 } },
    maxWorkers: 2,
  },
});
