import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { rm } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { installPackages, root } from './project.mjs';

installPackages();
const { build, createServer, mergeConfig } = await import('vite');
const { copyIcons, coreBundle, pageBundle, preloadBundle } = await import('./bundles.mjs');

// Apart from the project's `dist`, so that a development build is never packaged.
const devDir = join(root, '.cache/dev');
const dist = join(devDir, 'dist');

/** Serves the page with hot reload, and gives the server's host and port. */
async function servePage() {
  const cspNonce = randomUUID();
  const server = await createServer(
    mergeConfig(pageBundle(dist), {
      cacheDir: join(devDir, 'vite'),
      html: { cspNonce },
      server: {
        host: '127.0.0.1',
        cors: false,
        fs: { allow: ['renderer', 'shared', 'node_modules'].map((name) => join(root, name)) },
        // As in a build, the page may use only its own files. The nonce lets in what Vite adds.
        headers: { 'content-security-policy': `default-src 'self' 'nonce-${cspNonce}'` },
      },
    }),
  );
  await server.listen();
  return `127.0.0.1:${server.config.server.port}`;
}

/** Gives the function that starts Electron, or starts it anew. Closing the window ends this program. */
function superviseElectron() {
  const binary = createRequire(import.meta.url)('electron').toString();
  // Chromium refuses to start as root with its sandbox on.
  const flags = [...process.argv.slice(2), ...(process.getuid?.() === 0 ? ['--no-sandbox'] : [])];
  // An editor's terminal may set this, which would turn Electron into plain Node.
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  /** @type {import('node:child_process').ChildProcess | undefined} */
  let running;

  function start() {
    const electron = spawn(binary, [join(dist, 'electron.cjs'), ...flags], { env, stdio: 'inherit' });
    running = electron.once('exit', (code) => {
      running = undefined;
      if (electron.killed) start();
      else if (code === 0) process.exit();
      else console.error('Satchel failed. It starts again when the core changes.');
    });
  }

  process.on('exit', () => running?.kill());
  return () => (running ? running.killed || running.kill() : start());
}

process.env.NODE_ENV = 'development';
const restart = superviseElectron();
const host = await servePage();
console.log(`The development profile is ${join(devDir, 'profile')}.`);

await rm(dist, { recursive: true, force: true });
await copyIcons(dist);
await build(preloadBundle(dist));
await build(
  mergeConfig(coreBundle(dist, { electron: 'app/electron/dev-main.ts' }), {
    define: { DEV_SERVER_HOST: JSON.stringify(host) },
    build: { watch: {} },
    plugins: [{ name: 'restart-electron', writeBundle: () => void restart() }],
  }),
);
