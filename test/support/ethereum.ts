import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { createTestClient, http, publicActions, walletActions } from 'viem';
import { sharePractice } from '../../main/chains/practice/share';

export function anvilClient(url: string) {
  return createTestClient({
    mode: 'anvil',
    transport: http(url, { retryCount: 0, timeout: 60_000 }),
    cacheTime: 0,
    pollingInterval: 25,
  })
    .extend(publicActions)
    .extend(walletActions);
}

/** A client of the `practice-eth` anvil that a profile with this `practiceDir` is running now. */
export async function practiceAnvil(practiceDir: string) {
  const guest = sharePractice({
    dir: join(practiceDir, 'practice-eth'),
    serve: () => Promise.reject(new Error('No profile is running practice-eth.')),
  });
  const url = await guest.url();
  await guest.close();
  return anvilClient(url);
}

type Tamper = (
  request: { method: string; params: string[] },
  forward: () => Promise<object>,
) => Promise<object | 'hang-up'> | object | 'hang-up';

/** Stands between a wallet and a real anvil, as a network or a node that misbehaves would. */
export async function startRelay(target: string) {
  const relay = {
    url: '',
    methods: [] as string[],
    tamper: undefined as Tamper | undefined,
    close: () => void server.close().closeAllConnections(),
  };
  const server = createServer(async (request, response) => {
    try {
      const body = Buffer.concat(await request.toArray()).toString();
      const parsed = JSON.parse(body);
      relay.methods.push(parsed.method);
      const headers = { 'content-type': 'application/json' };
      const forward = async () => (await fetch(target, { method: 'POST', headers, body })).json();
      const reply = await (relay.tamper ? relay.tamper(parsed, forward) : forward());
      if (reply === 'hang-up') response.destroy();
      else response.writeHead(200, headers).end(JSON.stringify({ jsonrpc: '2.0', id: parsed.id, ...reply }));
    } catch {
      response.destroy();
    }
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  relay.url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return relay;
}
