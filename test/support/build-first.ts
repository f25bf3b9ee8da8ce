import { execFileSync } from 'node:child_process';

/** Workers and the command line run from the build, so it must match the source under test. */
export default function buildFirst() {
  execFileSync(process.execPath, ['app/setup/build.mjs'], { stdio: 'inherit' });
}
