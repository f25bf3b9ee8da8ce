import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { installPackages, root } from './project.mjs';

installPackages();
await import('./build.mjs');
await import(pathToFileURL(join(root, 'dist/satchel.cjs')).href);
