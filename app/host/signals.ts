/** The last signal is Windows' Ctrl-Break. */
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGBREAK'];
/** One Ctrl-C may come twice: from the terminal, and from a launcher that passes it on. */
const ECHO_MS = 2000;

/** Calls `stop` at the first signal to end. A later one ends the process at once. */
export function onStopSignal(stop: () => void): void {
  let firstAt: number | undefined;

  function handle(): void {
    if (firstAt === undefined) {
      firstAt = performance.now();
      stop();
    } else if (performance.now() - firstAt > ECHO_MS) process.exit(1);
  }

  // `conf` loads `when-exit`, whose listeners kill the process before it has closed anything. They are removed,
  // whether it is loaded before this or after. Its other listener, for `exit`, still clears its temporary files.
  for (const signal of SIGNALS) process.removeAllListeners(signal).on(signal, handle);
  process.on('newListener', (event: string, listener: () => void) => {
    if (SIGNALS.includes(event)) process.nextTick(() => process.off(event, listener));
  });
}
