import { spawn } from 'node:child_process';

export function hasDisplay(): boolean {
  return process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);
}

/** Opens an address or a folder with whatever the desktop uses for it. No shell sees the text. */
export function systemOpen(target: string): void {
  if (!hasDisplay()) return;
  const opener = { darwin: ['open'], win32: ['rundll32', 'url.dll,FileProtocolHandler'] }[
    process.platform as string
  ];
  const [command = 'xdg-open', ...flags] = opener ?? [];
  const child = spawn(command, [...flags, target], { stdio: 'ignore', detached: true });
  child.on('error', () => process.stderr.write(`${command} is missing, so nothing was opened.\n`));
  child.unref();
}
