export async function timeMs(work: () => unknown) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

export function median(values: number[]) {
  return [...values].sort((a, b) => a - b)[Math.floor(values.length / 2)]!;
}

/** Takes turns between the contenders, so that a busy moment hits them alike. Gives each one's median. */
export async function medians<Name extends string>(
  contenders: Record<Name, () => Promise<number>>,
  rounds = 3,
) {
  const names = Object.keys(contenders) as Name[];
  const samples = new Map(names.map((name) => [name, [] as number[]]));
  for (let round = 0; round < rounds; round++) {
    for (const name of names) samples.get(name)!.push(await contenders[name]());
  }
  return Object.fromEntries(names.map((name) => [name, median(samples.get(name)!)])) as Record<Name, number>;
}

interface Figure {
  value: number;
  unit: string;
  /** What it is compared with, measured in the same run. */
  peer?: { name: string; value: number };
  /** The most that it may be: the ratio to the peer, or without one the value. */
  atMost?: number;
}

const round = (value: number) => Number(value.toPrecision(3));

/** Prints one line of results. A missed target is said, never thrown: a benchmark is not a test. */
export function report(what: string, { value, unit, peer, atMost }: Figure) {
  const judged = peer ? value / peer.value : value;
  const comparison = peer ? `, ${round(judged)} × ${peer.name} (${round(peer.value)} ${unit})` : '';
  const verdict = atMost === undefined ? '' : `  [at most ${atMost}: ${judged <= atMost ? 'met' : 'MISSED'}]`;
  console.log(`${what}: ${round(value)} ${unit}${comparison}${verdict}`);
}
