import { spawn } from 'node:child_process';
import { once } from 'node:events';

/** On Linux, gives the tests' windows a display of their own. Returns the function that ends it. */
export async function startDisplay() {
  if (process.platform !== 'linux') return () => undefined;
  // The number comes from the process id: Xvfb's own search does not see displays in other namespaces.
  const display = `:${process.pid}`;
  const flags = [display, '-displayfd', '1', '-screen', '0', '1440x1000x24', '-nolisten', 'tcp', '-noreset'];
  // After ten minutes the screen saver would start, which locks every wallet.
  const xvfb = spawn('Xvfb', [...flags, '-s', '0'], { stdio: ['ignore', 'pipe', 'ignore'] });
  await once(xvfb.stdout, 'data', { signal: AbortSignal.timeout(60_000) });
  process.env.DISPLAY = display;
  delete process.env.WAYLAND_DISPLAY;
  return () => void xvfb.kill();
}
