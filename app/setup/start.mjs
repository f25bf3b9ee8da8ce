import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { installPackages, root, run } from './project.mjs';

installPackages();
run(process.execPath, ['app/setup/build.mjs']);
await import(pathToFileURL(join(root, 'dist/satchel.cjs')).href);
