const WINDOW_MS = 4000;
const SAMPLE_MS = 100;

export interface Speedometer {
  record(bytes: number): void;
  /** Over the last few seconds; null until there is something to go by. */
  bytesPerSecond(): number | null;
}

export function createSpeedometer(): Speedometer {
  const samples: { at: number; bytes: number }[] = [];
  let latest = 0;
  return {
    record(bytes) {
      latest = bytes;
      const at = performance.now();
      if (at - (samples.at(-1)?.at ?? -Infinity) >= SAMPLE_MS) samples.push({ at, bytes });
      while (at - (samples[1]?.at ?? at) > WINDOW_MS) samples.shift();
    },
    bytesPerSecond() {
      const [first] = samples;
      if (!first || samples.length < 2) return null;
      return Math.max(Math.round(((latest - first.bytes) * 1000) / (performance.now() - first.at)), 0);
    },
  };
}
