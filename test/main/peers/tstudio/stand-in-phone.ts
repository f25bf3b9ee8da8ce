import * as crypto from 'node:crypto';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';
import { createInterface } from 'node:readline';
import { buffer } from 'node:stream/consumers';
import { recordedKeys } from './recordings';

// translationStudio for Android, as recorded, with none of Satchel's code. Where the app would end, it notes a crash.

const BEACON_PORT = 9939;
const KNOWN_REQUESTS = ['alert-target-translation', 'target-translation', 'target-translation-list'];
const b64 = (bytes: Buffer) => bytes.toString('base64');
const unb64 = (text: string) => Buffer.from(text, 'base64');

type Padding = 'none' | 'pkcs1';
type Request = { request: string; uuid: string; context: { target_translation_id: string; size?: number } };

function seal(plaintext: string, key: crypto.KeyObject, padding: Padding) {
  const [aes, mac, iv] = [16, 32, 16].map((length) => crypto.randomBytes(length));
  const cipher = crypto.createCipheriv('aes-128-cbc', aes, iv);
  const body = Buffer.concat([cipher.update(plaintext), cipher.final()]);
  const head = padding === 'none' ? Buffer.alloc(187) : Buffer.from([0, 2, ...Array(184).fill(7), 0]);
  const block = Buffer.concat([head, Buffer.from(`${b64(aes)}:${b64(mac)}`)]);
  const wrapped = crypto.publicEncrypt({ key, padding: crypto.constants.RSA_NO_PADDING }, block);
  const tag = crypto.createHmac('sha256', mac).update(iv).update(body).digest();
  return `${b64(wrapped)}-key-${b64(iv)}:${b64(tag)}:${b64(body)}`;
}

function unseal(line: string, key: crypto.KeyObject, padding: Padding) {
  const [wrapped, iv, tag, body] = line.split(/-key-|:/).map(unb64);
  const block = crypto.privateDecrypt({ key, padding: crypto.constants.RSA_NO_PADDING }, wrapped);
  if (block[1] !== (padding === 'none' ? 0 : 2)) return undefined;
  const [aes, mac] = String(block.subarray(-69)).split(':').map(unb64);
  if (!crypto.createHmac('sha256', mac).update(iv).update(body).digest().equals(tag)) return undefined;
  const decipher = crypto.createDecipheriv('aes-128-cbc', aes, iv);
  return String(Buffer.concat([decipher.update(body), decipher.final()]));
}

export const withBadMac = (line: string) => line.replace(/:[^:]{4}/, ':AAAA');

function crashCause({ request, uuid, context }: Request) {
  if (!KNOWN_REQUESTS.includes(request)) return 'unknown type';
  if (!/^\w{8}(-\w{4}){3}-\w{12}$/.test(uuid)) return 'bad uuid';
  if (request !== 'target-translation') return undefined;
  if (!context) return 'no context';
  if (context.size === 0) return 'size 0';
  return context.target_translation_id?.length < 3 ? 'short id' : undefined;
}

interface PhoneOptions {
  name: string;
  /** Its own loopback address, since the protocol tells devices apart by address. */
  address: string;
  id?: string;
  padding?: Padding;
}

export function makePhone(
  { name, address, id = name, padding = 'none' }: PhoneOptions,
  cleanup: (work: () => void) => void,
) {
  const keys = recordedKeys('client');
  const crashes: string[] = [];

  function talk(socket: Socket, role: 'server' | 'client', onRequest: (request: Request) => void = () => {}) {
    cleanup(() => void socket.destroy());
    let theirKey: crypto.KeyObject;
    const link = {
      socket,
      identity: undefined as Record<string, string> | undefined,
      /** The plaintext of every line after the identity. */
      heard: [] as string[],
      seal: (plaintext: string, as = padding) => seal(plaintext, theirKey, as),
      say: (message: object) => void socket.write(`${link.seal(JSON.stringify(message))}\n`),
    };
    const sendKey = () => socket.write(`${JSON.stringify({ key: keys.text })}\n`);
    if (role === 'server') sendKey();
    const lines = createInterface({ input: socket }).on('error', () => {});
    lines.on('line', (line) => {
      if (crashes.length > 0) return;
      if (!theirKey) {
        const [n, e] = JSON.parse(line).key.split('<split>').map(unb64);
        if (n[0] !== 0) return void crashes.push('negative modulus');
        const jwk = { kty: 'RSA', n: n.subarray(1).toString('base64url'), e: e.toString('base64url') };
        theirKey = crypto.createPublicKey({ format: 'jwk', key: jwk });
        if (role === 'client') sendKey();
        return link.say({ name, device: 'phone', id });
      }
      const plaintext = unseal(line, keys.privateKey, padding);
      if (plaintext === undefined) return;
      if (!link.identity) return void (link.identity = JSON.parse(plaintext));
      link.heard.push(plaintext);
      if (!plaintext.startsWith('{')) return;
      const cause = crashCause(JSON.parse(plaintext));
      if (cause) crashes.push(cause);
      else onRequest(JSON.parse(plaintext));
    });
    return link;
  }

  async function listen(onConnection: (socket: Socket) => void) {
    const server = createServer((socket) => onConnection(socket.on('error', () => {})));
    cleanup(() => void server.close());
    await once(server.listen(0, address), 'listening');
    return { server, port: (server.address() as AddressInfo).port };
  }

  function connectTo(port: number, host = '127.0.0.1') {
    const link = talk(connect({ host, port, localAddress: address }), 'client');
    const download = (filePort: number) => buffer(connect({ host, port: filePort, localAddress: address }));
    return Object.assign(link, { download });
  }

  /** "Send to Friend". `pour` may spoil the file on its way. */
  async function send(
    projects: Record<string, Buffer>,
    pour = (socket: Socket, zip: Buffer) => void socket.end(zip),
  ) {
    const links: ReturnType<typeof talk>[] = [];
    const { server, port } = await listen((socket) => {
      const link = talk(socket, 'server', async ({ request, uuid, context }) => {
        if (request === 'target-translation-list') return void socket.write(`${link.seal('pl:null')}\n`);
        const projectId = context.target_translation_id;
        if (request !== 'target-translation' || !projects[projectId]) return;
        const file = await listen((taker) => (file.server.close(), pour(taker, projects[projectId])));
        link.say({
          request,
          context: { size: projects[projectId].length, port: file.port, name: `${projectId}123.tstudio` },
          uuid,
        });
      });
      links.push(link);
    });
    const udp = createSocket('udp4').unref();
    await once(udp.bind(0, address), 'listening');
    udp.setBroadcast(true);
    const timer = setInterval(
      () => udp.send(JSON.stringify({ port, version: 2 }), BEACON_PORT, '127.255.255.255'),
      100,
    );
    cleanup(() => (clearInterval(timer), void udp.close()));
    return {
      port,
      links,
      offer(projectId: string, project_name = 'Jude') {
        const context = {
          target_translation_id: projectId,
          package_version: 7,
          target_language_name: 'فارسی',
          progress: 0,
          project_name,
        };
        links.at(-1)!.say({ request: 'alert-target-translation', context, uuid: crypto.randomUUID() });
      },
      closeDialog() {
        clearInterval(timer);
        server.close();
        for (const { socket } of links) socket.destroy();
      },
    };
  }

  /** "Import From Another Device". It connects only to a server that is new, or was silent for four seconds. */
  async function receive() {
    const links: ReturnType<typeof connectTo>[] = [];
    const beacons: string[] = [];
    const lastHeard = new Map<string, number>();
    const udp = createSocket({ type: 'udp4', reuseAddr: true }, (bytes, from) => {
      const { port, version } = JSON.parse(String(bytes));
      if (from.address !== '127.0.0.1' || version !== 2) return;
      beacons.push(String(bytes));
      const isNew = performance.now() - (lastHeard.get(port) ?? -Infinity) > 4000;
      lastHeard.set(port, performance.now());
      if (isNew && links.every(({ socket }) => socket.destroyed)) links.push(connectTo(port));
    });
    cleanup(() => void udp.close());
    await once(udp.bind(BEACON_PORT), 'listening');
    return { links, beacons, udp };
  }

  return { crashes, connectTo, send, receive };
}
