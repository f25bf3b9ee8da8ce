import { defineConfig } from '@playwright/test';

export default defineConfig({
  testDir: 'test/e2e',
  globalSetup: './test/setup/before-windows.ts',
  // Limits for a hung test, not measurements: a loaded machine must still pass.
  timeout: 180_000,
  expect: { timeout: 25_000 },
  // Tests spend much of their time waiting, so two workers leave two cores partly idle.
  workers: 3,
  forbidOnly: true,
  reporter: 'list',
});
