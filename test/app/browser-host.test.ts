import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { request, type IncomingMessage } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { startBrowserHost } from '../../app/browser/browser-host';
import { unwrapReply } from '../../shared/contract/client';
import { createSocketTransport } from '../../shared/contract/socket-transport';
import { tempDir, withoutClockWarning } from '../support/core';

async function ask(url: string, headers = {}, body?: string) {
  const sent = request(url, { headers, method: body === undefined ? 'GET' : 'POST', agent: false }).end(body);
  const [response] = (await once(sent, 'response')) as [IncomingMessage];
  return {
    status: response.statusCode,
    headers: response.headers,
    text: (await response.toArray()).join(''),
  };
}

async function admitted() {
  const host = await startBrowserHost({
    profileDir: tempDir(),
    practiceDir: tempDir(),
    interfaces: ['lo'],
    protocols: [],
  });
  onTestFinished(host.close);
  const { headers } = await ask(host.url);
  const cookie = headers['set-cookie']![0]!.split(';')[0];
  return { url: host.url, origin: new URL(host.url).origin, cookie, key: headers.location!.slice(2) };
}

test('the page needs its token, which works once, and its own Host and Origin', async () => {
  const { url, origin, cookie } = await admitted();
  expect(origin).toMatch(/^http:\/\/127\.0\.0\.1:\d+$/);
  expect((await ask(url)).status).toBe(403);
  expect((await ask(origin)).status).toBe(403);
  expect((await ask(origin, { cookie, host: 'rebound.example' })).status).toBe(403);
  expect((await ask(origin, { cookie, origin: 'http://other.example' })).status).toBe(403);
  expect((await ask(`${origin}/..%2fsatchel.cjs`, { cookie })).status).toBe(404);
  const page = await ask(origin, { cookie });
  expect(page.text).toContain('<title>Satchel</title>');
  expect(page.headers['content-security-policy']).toContain("default-src 'none'");
});

test('calls need the key and the origin, and a malformed one ends only its own socket', async () => {
  const { origin, cookie, key } = await admitted();
  const open = async (key: string, from: string) => {
    const socket = new WebSocket(origin.replace('http', 'ws'), key, { origin: from, headers: { cookie } });
    await once(socket, 'open');
    return socket;
  };
  await expect(open('guess', origin)).rejects.toThrow('403');
  await expect(open(key, 'http://other.example')).rejects.toThrow('403');

  const garbled = await open(key, origin);
  garbled.send('{"id":');
  expect((await once(garbled, 'close'))[0]).toBe(1008);

  const { invoke } = createSocketTransport(await open(key, origin));
  expect(withoutClockWarning(unwrapReply(await invoke('alerts.list', undefined)))).toEqual([]);
  expect(await invoke('constructor', undefined)).toMatchObject({ error: { code: 'unknown-method' } });
});

test('an upload needs the key, and stays inside its folder', async () => {
  const { origin, cookie, key } = await admitted();
  const upload = (path: string, headers: object) =>
    ask(
      `${origin}/upload?${new URLSearchParams({ batch: randomUUID(), path, modified: '0' })}`,
      headers,
      'hello',
    );
  expect((await upload('a.txt', { origin, cookie })).status).toBe(403);
  expect((await upload('../a.txt', { origin, 'x-satchel-key': key })).text).toContain('must stay inside');
  expect(readFileSync((await upload('a.txt', { origin, 'x-satchel-key': key })).text, 'utf8')).toBe('hello');
});
