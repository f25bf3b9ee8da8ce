import { installPackages, run } from '../../app/setup/project.mjs';
import { FOR_BENCHMARKS, FOR_WINDOWS, requireSystemPackages } from './system-packages.mjs';

installPackages();
requireSystemPackages({ ...FOR_WINDOWS, ...FOR_BENCHMARKS });
run('npx', ['vitest', 'run', '--config', 'vitest.bench.config.ts', ...process.argv.slice(2)]);
