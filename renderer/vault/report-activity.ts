import { call } from '../core/bridge';

const REPORT_EVERY_MS = 10_000;

/** Puts off the auto-lock while someone uses the window, on whichever screen. */
export function reportActivity(): void {
  let reportedAt = -Infinity;
  function report(): void {
    if (performance.now() - reportedAt < REPORT_EVERY_MS) return;
    reportedAt = performance.now();
    // If this is lost, the wallet only locks sooner.
    call('vault.touch').catch(() => undefined);
  }
  for (const type of ['pointerdown', 'keydown', 'wheel'])
    window.addEventListener(type, report, { capture: true, passive: true });
}
