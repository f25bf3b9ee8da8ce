import { once } from 'node:events';
import { connect, createServer, type Server, type Socket } from 'node:net';
import { join } from 'node:path';
import { connect as connectTls, createServer as createTlsServer } from 'node:tls';
import { expect, onTestFinished, test } from 'vitest';
import { connectProven, createProvenServer } from '../../app/host/socket/pipe-tls';
import { loadCertificate } from '../../main/peers/certificate';
import { tempDir } from '../support/core';

const newKey = () => loadCertificate(join(tempDir(), 'pipe.pem'), { keyType: 'p256', commonName: 'Satchel' });
const echo = (socket: Socket) => void socket.on('error', () => undefined).pipe(socket);

async function listening(server: Server) {
  const path = join(tempDir(), 'pipe');
  await once(server.listen(path), 'listening');
  onTestFinished(() => void server.close());
  return path;
}

test('a server with another key, or none, gives the client no connection', async () => {
  const key = await newKey();
  const impostors = [
    createTlsServer(await newKey(), echo),
    createServer((socket) => socket.end('HTTP/1.1 101')),
  ];
  for (const impostor of impostors)
    expect(await connectProven(await listening(impostor), key)).toBeUndefined();
});

test('a client with another key, or none, is not served', async () => {
  const path = await listening(createProvenServer(await newKey(), (socket) => socket.end('served')));
  for (const credentials of [await newKey(), {}]) {
    let heard = '';
    const client = connectTls({ ...credentials, path, rejectUnauthorized: false });
    client.on('error', () => undefined).on('data', (data) => (heard += data));
    await new Promise((resolve) => client.on('close', resolve));
    expect(heard).toBe('');
  }
});

test('a program that relays the proof cannot read what follows', async () => {
  const key = await newKey();
  const path = await listening(createProvenServer(key, echo));
  const seen: Buffer[] = [];
  const relay = createServer((client) => {
    const server = connect(path);
    for (const end of [client, server])
      end.on('error', () => undefined).on('data', (data) => seen.push(data));
    client.pipe(server).pipe(client);
  });
  const socket = (await connectProven(await listening(relay), key))!;
  socket.write('the password');
  expect(String(await once(socket, 'data'))).toBe('the password');
  socket.destroy();
  expect(seen).not.toEqual([]);
  expect(Buffer.concat(seen).includes('the password')).toBe(false);
});
