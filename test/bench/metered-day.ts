import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';
import { setImmediate as turn, setTimeout as sleep } from 'node:timers/promises';
import { onTestFinished, vi } from 'vitest';

export const STEP_MS = 2000;
/** The shortest that Satchel or a server keeps an idle connection. Sockets have real timers, so the meter ends them. */
const KEPT_MS = 45_000;
const PACKET = { payload: 1400, header: 52, toOpenAndClose: 7 };

/** Timers and clocks move only by `pass`. Sockets stay real. */
export function useSimulatedTime() {
  vi.useFakeTimers({
    toFake: ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval', 'performance', 'Date'],
  });
  onTestFinished(() => void vi.useRealTimers());
}

/** Counts what passes to and from `port`, with the TCP/IP headers and acknowledgements that it would take. */
export async function startMeter(port: number, isServing = () => false) {
  const lastUsed = new Map<Socket, number>();
  const server = createServer({ noDelay: true }, (near) => {
    const far = connect({ port, host: '127.0.0.1', noDelay: true });
    meter.bytes += PACKET.toOpenAndClose * PACKET.header;
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      from.on('error', () => to.destroy()).pipe(to);
      from.on('data', ({ length }) => {
        const packets = Math.ceil(length / PACKET.payload);
        meter.bytes += length + (packets + Math.ceil(packets / 2)) * PACKET.header;
        lastUsed.set(near, performance.now());
      });
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());

  const meter = {
    port: (server.address() as AddressInfo).port,
    bytes: 0,
    /** Moves the clock one step, and waits until whatever that set off is over. */
    async pass() {
      let seen = meter.bytes;
      await vi.advanceTimersByTimeAsync(STEP_MS);
      for (let turns = 0; turns < 5; turns++) await turn();
      while (seen !== meter.bytes || isServing()) {
        seen = meter.bytes;
        await sleep(15);
      }
      for (const [socket, at] of lastUsed)
        if (performance.now() - at > KEPT_MS && lastUsed.delete(socket)) socket.end();
    },
  };
  return meter;
}
