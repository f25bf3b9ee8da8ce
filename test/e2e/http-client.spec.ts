import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync } from 'node:fs';
import { createServer, type IncomingMessage, type RequestListener, type Server } from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import { connect, type AddressInfo, type Socket } from 'node:net';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { _electron, type ElectronApplication } from '@playwright/test';
import { build } from 'vite';
import { nodeBundle } from '../../app/setup/bundles.mjs';
import { createHttpClient } from '../../main/support/network/http-client';
import { makeScratchDir } from '../support/files';
import { tryRequest, type TestRequest } from '../support/http-requests';
import { appEnvironment, appFlags, expect, test } from './fixtures';

const servers: Server[] = [];
const sockets = new Set<Socket>();

async function listen(server: Server) {
  servers.push(server);
  server.on('connection', (socket) => sockets.add(socket.once('close', () => sockets.delete(socket))));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return (server.address() as AddressInfo).port;
}

test.afterEach(() => {
  for (const server of servers.splice(0)) server.close();
  for (const socket of sockets) socket.destroy();
  sockets.clear();
});

/** A certificate for `name`, and the new authority that signed it. */
function makeCertificate(dir: string, name: string) {
  mkdirSync(dir, { recursive: true });
  const make = (file: string, subject: string, more: string) => {
    const key = `-newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout ${file}.key`;
    const args = `req -x509 ${key} -out ${file}.pem -days 2 -subj /CN=${subject} ${more}`;
    execFileSync('openssl', args.split(' '), { cwd: dir, stdio: 'pipe' });
  };
  make('ca', `authority-of-${name}`, '-addext keyUsage=keyCertSign');
  const extensions = `-addext subjectAltName=DNS:${name} -addext basicConstraints=CA:FALSE`;
  make('server', name, `-CA ca.pem -CAkey ca.key ${extensions}`);
  const [key, cert] = ['server.key', 'server.pem'].map((file) => readFileSync(join(dir, file)));
  return { tls: { key, cert }, authority: join(dir, 'ca.pem') };
}

function testBounds(host: string, send: (request: TestRequest) => ReturnType<typeof tryRequest>) {
  async function serve(answer: RequestListener) {
    const seen: IncomingMessage[] = [];
    const server = createServer(answer).on('request', (request) => seen.push(request));
    return { url: `http://${host}:${await listen(server)}/`, seen };
  }
  const trickle = (pieces: number) =>
    serve((_, response) => {
      let left = pieces;
      const timer = setInterval(() => (left-- > 0 ? response.write('x') : response.end()), 50);
      response.writeHead(200, { 'content-type': 'application/json' }).on('close', () => clearInterval(timer));
    });
  const expectDropped = (seen: IncomingMessage[]) =>
    expect.poll(() => seen.filter(({ socket }) => !socket.destroyed)).toHaveLength(0);

  test('sends its body, its headers and the login in its address, and keeps no cookie or copy', async () => {
    const { url, seen } = await serve((request, response) =>
      request.pipe(response.writeHead(201, { 'set-cookie': 'who=ana', 'cache-control': 'max-age=600' })),
    );
    const headers = { date: 'Thu, 01 Jan 2026 00:00:00 GMT', 'content-type': 'text/plain' };
    const withLogin = url.replace('//', '//ana:p%40ss@');
    expect(await send({ url: withLogin, method: 'POST', headers, body: 'é' })).toEqual({
      status: 201,
      body: 'é',
    });
    expect(seen[0].headers).toMatchObject({
      ...headers,
      authorization: `Basic ${btoa('ana:p@ss')}`,
      'accept-encoding': 'gzip',
      'user-agent': 'node',
    });
    await send({ url });
    await send({ url });
    expect(seen).toHaveLength(3);
    for (const name of ['cookie', 'authorization', 'referer', 'origin'])
      expect(seen[2].headers).not.toHaveProperty(name);
    expect(seen[2].headers['accept-language'] ?? '*').toBe('*');
  });

  test('keeps its connection, and asks again if the server had closed it', async () => {
    const { url, seen } = await serve((request, response) =>
      seen.length === 2 ? request.socket.destroy() : response.end('ok'),
    );
    for (let count = 0; count < 3; count++)
      expect(await send({ url, method: 'POST', body: '{}' })).toEqual({ status: 200, body: 'ok' });
    expect(seen.map(({ socket }) => socket === seen[0].socket)).toEqual([true, true, true, false]);
  });

  test('hands back any status, and follows no redirect', async () => {
    const { url, seen } = await serve((request, response) =>
      response
        .writeHead(Number(request.url!.slice(1)), { location: '/200', 'www-authenticate': 'Basic' })
        .end(),
    );
    const statuses = [302, 307, 401, 429, 500];
    for (const status of statuses) expect(await send({ url: url + status })).toEqual({ status, body: '' });
    expect(seen).toHaveLength(statuses.length);
  });

  test('takes a body up to the limit, packed or not, and refuses one more byte', async () => {
    const { url } = await serve((request, response) => {
      const [, form, size] = request.url!.split('/');
      const body = 'x'.repeat(Number(size));
      if (form === 'packed') response.writeHead(200, { 'content-encoding': 'gzip' }).end(gzipSync(body));
      else if (form === 'chunked') response.writeHead(200).end(body);
      else response.end(body);
    });
    for (const form of ['plain', 'chunked', 'packed']) {
      expect(await send({ url: `${url}${form}/1000` })).toEqual({ status: 200, body: 'x'.repeat(1000) });
      expect(await send({ url: `${url}${form}/1001` })).toEqual({ failure: 'too-large' });
    }
  });

  test('drops a reply that is announced too large, or never ends', async () => {
    const { url, seen } = await serve((request, response) => {
      if (request.url === '/announced') response.setHeader('content-length', 2 ** 30);
      response.write(Buffer.alloc(request.url === '/announced' ? 2000 : 200_000));
    });
    for (const path of ['announced', 'endless'])
      expect(await send({ url: url + path, maxBytes: 100_000 })).toEqual({ failure: 'too-large' });
    await expectDropped(seen);
  });

  test('drops a silent server, an endless trickle, and a request that its caller ends', async () => {
    const [silent, stalled] = [
      await serve(() => undefined),
      await serve((_, response) => response.write('x')),
    ];
    const endless = await trickle(Infinity);
    const outcomes = await Promise.all([
      send({ url: silent.url, stallMs: 500, timeoutMs: 600_000 }),
      send({ url: stalled.url, stallMs: 500, timeoutMs: 600_000 }),
      send({ url: endless.url, timeoutMs: 500 }),
      send({ url: silent.url, abortAfterMs: 500 }),
      send({ url: endless.url, abortAfterMs: 500 }),
    ]);
    expect(outcomes.map(({ failure }) => failure)).toEqual([
      'timeout',
      'timeout',
      'timeout',
      'aborted',
      'aborted',
    ]);
    await expectDropped([...silent.seen, ...stalled.seen, ...endless.seen]);
  });

  test('waits for a slow reply that keeps coming', async () => {
    const { url } = await trickle(60);
    expect(await send({ url, stallMs: 2500 })).toEqual({ status: 200, body: 'x'.repeat(60) });
  });

  test('tells a cut reply, a hang-up and an unknown certificate apart', async ({ dir }) => {
    const cut = await serve(({ socket }) =>
      socket.end('HTTP/1.1 200 OK\r\ncontent-type: application/json\r\ncontent-length: 9\r\n\r\nabc'),
    );
    expect(await send({ url: cut.url })).toEqual({ failure: 'cut-short' });
    const rude = await serve(({ socket }) => socket.destroy());
    expect(await send({ url: rude.url })).toEqual({ failure: 'unreachable' });
    const port = await listen(
      createTlsServer(makeCertificate(dir, host).tls, (_, response) => response.end()),
    );
    expect(await send({ url: `https://${host}:${port}/` })).toEqual({ failure: 'certificate' });
  });
}

test.describe("Node's transport", () => {
  testBounds('127.0.0.1', (request) => tryRequest(createHttpClient(), request));
});

test.describe("Electron's transport", () => {
  let scratch: ReturnType<typeof makeScratchDir>;
  let app: ElectronApplication;

  test.beforeAll(async () => {
    scratch = makeScratchDir();
    const { dir } = scratch;
    await build(nodeBundle(dir, { script: 'test/e2e/http-client-app.ts' }));
    // A request to a loopback address would take Node's transport, so the server goes by a name.
    const flags = ['--host-resolver-rules=MAP server.test 127.0.0.1', '--no-proxy-server'];
    app = await _electron.launch({
      executablePath: process.env.TEST_ELECTRON,
      args: [join(dir, 'script.cjs'), ...appFlags(dir), ...flags],
      env: appEnvironment(dir),
      cwd: dir,
      timeout: 120_000,
    });
    await app.evaluate(({ app }) => app.whenReady());
  });

  test.afterAll(async () => {
    await app.close();
    scratch.remove();
  });

  testBounds('server.test', (request) => app.evaluate((_, given) => globalThis.tryRequest(given), request));
});

test("the app goes through the system's proxy and trusts the system's authorities", async ({
  launch,
  dir,
}) => {
  test.skip(process.platform !== 'linux', 'Only Linux takes both from the environment and the home folder.');
  const answerAsSepolia: RequestListener = async (request, response) => {
    const { method } = JSON.parse(Buffer.concat(await request.toArray()).toString());
    response.end(JSON.stringify({ result: method === 'eth_chainId' ? '0xaa36a7' : '0x2a' }));
  };
  const [trusted, unknown] = ['trusted.test', 'unknown.test'].map((name) =>
    makeCertificate(join(dir, name), name),
  );
  const store = join(dir, 'ana/.pki/nssdb');
  mkdirSync(store, { recursive: true });
  execFileSync('certutil', ['-d', `sql:${store}`, '-N', '--empty-password']);
  execFileSync('certutil', [
    '-d',
    `sql:${store}`,
    '-A',
    '-t',
    'C,,',
    '-n',
    'office',
    '-i',
    trusted.authority,
  ]);

  // Only the proxy knows where these names lead.
  const ports: Record<string, number> = {
    'trusted.test:443': await listen(createTlsServer(trusted.tls, answerAsSepolia)),
    'unknown.test:443': await listen(createTlsServer(unknown.tls, answerAsSepolia)),
  };
  const proxied = new Set<string>();
  const proxy = createServer(answerAsSepolia)
    .on('request', ({ url }) => proxied.add(url!))
    .on('connect', ({ url }, client) => {
      proxied.add(url!);
      if (!ports[url!]) return void client.destroy();
      const server = connect(ports[url!], '127.0.0.1').on('error', () => client.destroy());
      client.on('error', () => server.destroy()).write('HTTP/1.1 200 OK\r\n\r\n');
      client.pipe(server).pipe(client);
    });
  const proxyUrl = `http://127.0.0.1:${await listen(proxy)}`;
  // Chromium reads the variables on a desktop that it does not know. `<-loopback>` has it proxy loopback too.
  const env = {
    XDG_CURRENT_DESKTOP: 'none',
    DESKTOP_SESSION: 'none',
    all_proxy: proxyUrl,
    no_proxy: '<-loopback>',
  };
  const { call } = await launch('ana', [], env);

  const networkId = 'sepolia';
  async function check(endpoint: string) {
    await call('networks.setEndpoints', { networkId, endpoints: [endpoint] });
    await call('networks.turn', { networkId, on: true });
    return call('networks.check', { networkId });
  }
  expect(await check(`http://127.0.0.1:${await listen(createServer(answerAsSepolia))}`)).toEqual({
    height: 42,
  });
  expect([...proxied]).toEqual([]);
  expect(await check('http://plain.test')).toEqual({ height: 42 });
  expect(await check('https://trusted.test')).toEqual({ height: 42 });
  await expect(check('https://unknown.test')).rejects.toMatchObject({ code: 'node-unreachable' });
  expect([...proxied]).toEqual(['http://plain.test/', 'trusted.test:443', 'unknown.test:443']);
});
