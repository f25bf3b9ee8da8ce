import { randomInt } from 'node:crypto';
import { installPackages, run } from '../../app/setup/project.mjs';

const FUZZ_SEED = process.env.FUZZ_SEED ?? String(randomInt(2 ** 31));
const FUZZ_RUNS = process.env.FUZZ_RUNS ?? '5000';

installPackages();
console.log(`To repeat this run: FUZZ_SEED=${FUZZ_SEED} FUZZ_RUNS=${FUZZ_RUNS} npm run fuzz`);
// The heap's limit turns unbounded memory into a failure.
const env = { FUZZ_SEED, FUZZ_RUNS, NODE_OPTIONS: '--max-old-space-size=1024' };
run('npx', ['vitest', 'run', '--testTimeout=3600000', '.property.test'], env);
