import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: 'test/support/build-first.ts',
    setupFiles: 'test/support/seed-properties.ts',
    // Limits for a hung test, not measurements: a loaded machine must still pass.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 45_000, interval: 25 } },
    // Tests spend much of their time waiting, so two workers leave two cores partly idle.
    maxWorkers: 3,
    // No test mocks a module, and loading the core anew for each file would add a minute.
    isolate: false,
  },
});
