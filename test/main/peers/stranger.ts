import { createHash, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { createServer } from 'node:tls';
import { expect, onTestFinished } from 'vitest';
import { WebSocket } from 'ws';
import { loadCertificate, type Certificate } from '../../../main/peers/certificate';
import { tempDir, type TestCore } from '../../support/core';

export const newIdentity = (dir = tempDir()) =>
  loadCertificate(join(dir, 'identity.pem'), { keyType: 'p256', commonName: 'Test' });

export function frame(type: number, payload: Buffer) {
  const head = Buffer.from([type, 0, 0, 0, 0]);
  head.writeUInt32BE(payload.length, 1);
  return Buffer.concat([head, payload]);
}

/** One file on the download port. */
export const fileFrames = (content: string, hashed = content) =>
  Buffer.concat([frame(1, Buffer.from(content)), frame(2, createHash('sha256').update(hashed).digest())]);

/** A download port that answers any request with these bytes, and then says nothing more. */
export async function serveBytes(as: Certificate, bytes: Buffer) {
  const server = createServer({ ...as, requestCert: true, rejectUnauthorized: false }, (download) =>
    download.on('error', () => undefined).once('data', () => download.write(bytes)),
  );
  onTestFinished(() => void server.close());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return (server.address() as AddressInfo).port;
}

/** A device that speaks the documented protocol with none of our code, and can also break its rules. */
export async function connectStranger(core: TestCore, name = `Stranger ${randomUUID()}`) {
  const identity = await newIdentity();
  const { port } = await core.call('peers.self');
  const socket = new WebSocket(`wss://127.0.0.1:${port}/satchel/1`, {
    ...identity,
    rejectUnauthorized: false,
  });
  onTestFinished(() => socket.terminate());
  const frames: ReturnType<typeof JSON.parse>[] = [];
  const replies: Record<string, object> = {};
  const closed = new Promise((resolve) => socket.on('close', resolve));
  socket.on('message', (data) => {
    const { request, uuid, reply } = frames[frames.push(JSON.parse(String(data))) - 1];
    if (!reply) socket.send(JSON.stringify({ request, uuid, reply: true, context: replies[request] ?? {} }));
  });
  await once(socket, 'open');

  async function find(matches: (frame: (typeof frames)[0]) => boolean) {
    await expect.poll(() => frames.some(matches), { interval: 2 }).toBe(true);
    return frames.find(matches);
  }

  function request(type: string, context: object) {
    const uuid = randomUUID();
    socket.send(JSON.stringify({ request: type, uuid, context }));
    return find((each) => each.reply && each.uuid === uuid);
  }
  await request('hello', { name, port: 1 });

  return {
    id: identity.fingerprint,
    identity,
    socket,
    closed,
    request,
    /** The context of the core's first request of that type. */
    heard: async (type: string) => (await find((each) => !each.reply && each.request === type)).context,
    /** Resolves with the error code, if the offer was refused. */
    async offer(entries: object[], offer_id = randomUUID(), automatic = false) {
      const listed = await request('offer-entries', { offer_id, first: 0, entries });
      return (
        listed.error ?? (await request('alert-files', { offer_id, count: entries.length, automatic })).error
      );
    },
    /** Answers the next download with these bytes. */
    async serve(bytes: Buffer, as = identity) {
      const reply = { port: await serveBytes(as, bytes), name: 'x', size: 0, token: '00'.repeat(32) };
      replies.files = replies['target-translation'] = reply;
    },
  };
}
