import fc from 'fast-check';

// `npm run fuzz` runs the same properties for longer, from a seed that it prints.
fc.configureGlobal({
  seed: Number(process.env.FUZZ_SEED ?? 20261221),
  numRuns: Number(process.env.FUZZ_RUNS ?? 100),
});
