import { readdirSync, readFileSync } from 'node:fs';
import { cp } from 'node:fs/promises';
import { basename, join } from 'node:path';
import react from '@vitejs/plugin-react';
import { root } from './project.mjs';

/** @typedef {import('vite').InlineConfig} Config */

// The versions inside the oldest Electron that the tests run on.
const NODE_TARGET = 'node18';
const CHROME_TARGET = 'chrome114';

/** @type {Config} */
const common = { root, configFile: false, envDir: false, publicDir: false, logLevel: 'warn' };

/**
 * CommonJS for Node, split at each `import()`. It holds every package but Electron and our `dependencies`.
 * @param {string} outDir
 * @param {Record<string, string>} input
 * @returns {Config}
 */
export function nodeBundle(outDir, input) {
  const { dependencies } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  return {
    ...common,
    ssr: { noExternal: true, external: ['electron', ...Object.keys(dependencies)] },
    build: {
      ssr: true,
      target: NODE_TARGET,
      outDir,
      emptyOutDir: false,
      rolldownOptions: {
        input,
        output: {
          format: 'cjs',
          entryFileNames: '[name].cjs',
          chunkFileNames: '[name]-[hash].cjs',
          // Node's `import()` would start its second module loader only to load these same files.
          dynamicImportInCjs: false,
        },
      },
    },
  };
}

/**
 * The hosts that `entries` names, the core, and an entry for each `*.worker.ts`, which runs in a thread of its own.
 * @param {string} outDir
 * @param {Record<string, string>} entries
 */
export function coreBundle(outDir, entries) {
  const workers = readdirSync(join(root, 'main'), { recursive: true, encoding: 'utf8' })
    .filter((path) => path.endsWith('.worker.ts'))
    .map((path) => [basename(path, '.ts'), join(root, 'main', path)]);
  return nodeBundle(outDir, { ...entries, ...Object.fromEntries(workers) });
}

/**
 * Built apart from the core, since a sandboxed preload cannot load a shared file.
 * @param {string} outDir
 */
export const preloadBundle = (outDir) => nodeBundle(outDir, { preload: 'app/electron/preload.ts' });

/**
 * @param {string} outDir
 * @returns {Config}
 */
export const pageBundle = (outDir) => ({
  ...common,
  root: join(root, 'renderer'),
  publicDir: 'public',
  plugins: [react()],
  build: {
    target: CHROME_TARGET,
    outDir: join(outDir, 'renderer'),
    emptyOutDir: false,
    // The page's policy allows no `data:` addresses.
    assetsInlineLimit: 0,
    cssCodeSplit: false,
    modulePreload: false,
    // The page comes from the disk, so its size needs no warning.
    chunkSizeWarningLimit: Infinity,
    reportCompressedSize: false,
    rolldownOptions: {
      output: {
        entryFileNames: 'main.js',
        chunkFileNames: '[name]-[hash].js',
        assetFileNames: 'main[extname]',
      },
    },
  },
});

/** @param {string} outDir */
export function copyIcons(outDir) {
  return cp(join(root, 'app/electron/icons'), join(outDir, 'icons'), { recursive: true });
}
