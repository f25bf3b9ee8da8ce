import { createHash, randomUUID, X509Certificate } from 'node:crypto';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import {
  createServer as createPlainServer,
  request,
  type IncomingMessage,
  type ServerResponse,
} from 'node:http';
import { createServer } from 'node:https';
import { connect as connectPlain, type AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { connect, type TLSSocket } from 'node:tls';
import { makeCertificate } from '../../../../main/peers/make-certificate';

// LocalSend as its source describes it, with none of Satchel's protocol code. As 1.18 it is strict about certificates.

type Fields = Record<string, unknown>;
type Target = { port: number; protocol: string; fingerprint?: string };
type Announced = Target & Fields & { alias: string };
type OfferedFile = {
  id: string;
  fileName: string;
  size: number;
  fileType: string;
  sha256?: string;
  preview?: string;
};
type Offer = { info: Announced; files: Record<string, OfferedFile> };
type Grant = { sessionId: string; files: Record<string, string> };

const GROUP = '224.0.0.167';
export const sha256 = (bytes: Buffer | string) => createHash('sha256').update(bytes).digest('hex');
export const newCertificate = () => makeCertificate({ keyType: 'rsa2048', commonName: 'LocalSend User' });
let usualCertificate: Promise<string> | undefined;

/** Its fingerprint, if it is in date and signed by its own key. */
function checkCertificate(socket: TLSSocket) {
  const raw = socket.getPeerCertificate()?.raw;
  if (!raw) return undefined;
  const certificate = new X509Certificate(raw);
  const inDate = new Date(certificate.validFrom) < new Date() && new Date() < new Date(certificate.validTo);
  return inDate && certificate.verify(certificate.publicKey) ? sha256(raw).toUpperCase() : undefined;
}

function isDeviceObject(device: Announced) {
  const hasTexts = [device.alias, device.version, device.fingerprint].every(
    (field) => typeof field === 'string',
  );
  return hasTexts && typeof device.port === 'number' && ['http', 'https'].includes(device.protocol);
}

export interface DeviceOptions {
  /** The port that LocalSend uses on this network. */
  usualPort: number;
  alias?: string;
  app?: '1.17' | '1.18';
  protocol?: 'https' | 'http';
  address?: string;
  certificate?: string;
  pin?: string;
  /** False on a network that drops our multicast. */
  hears?: boolean;
}

export async function startDevice(options: DeviceOptions, cleanup: (work: () => void) => void) {
  const {
    usualPort,
    alias = 'Pixel',
    app = '1.18',
    protocol = 'https',
    address = '127.0.0.1',
    pin,
  } = options;
  const pem = options.certificate ?? (await (usualCertificate ??= newCertificate()));
  const isStrict = app === '1.18';
  let wrongPins = 0;

  const device = {
    info: {
      alias,
      version: isStrict ? '2.2' : '2.1',
      deviceModel: null,
      deviceType: 'mobile',
      fingerprint: sha256(new X509Certificate(pem).raw).toUpperCase(),
      port: 0,
      protocol,
    },
    /** What its own Nearby list shows. */
    listed: new Map<string, Announced>(),
    datagrams: [] as Announced[],
    /** Method and address of every request that it served. */
    requests: [] as string[],
    offers: [] as Offer[],
    texts: [] as string[],
    saved: {} as Record<string, Buffer>,
    session: undefined as undefined | { id: string; files: Offer['files']; tokens: Record<string, string> },
    /** The ids that its user takes, or a status. */
    decide: (files: OfferedFile[]): string[] | number | Promise<never> => files.map(({ id }) => id),
    /** Stands between the network and the disk. */
    readUpload: (body: IncomingMessage) => buffer(body),
    call,
    announce,
    offer,
    upload,
  };

  async function prepareUpload(body: Offer, query: Record<string, string>): Promise<[number, object?]> {
    if (pin && wrongPins >= 3) return [429];
    if (pin && query.pin !== pin) return ((wrongPins += query.pin ? 1 : 0), [401]);
    const files = Object.values(body.files);
    if (!isDeviceObject(body.info) || Object.keys(body.files).some((id) => body.files[id].id !== id))
      return [400];
    if (device.session) return [409];
    device.offers.push(body);
    if (files.length === 1 && files[0].preview && files[0].fileType.startsWith('text')) {
      return (device.texts.push(files[0].preview), [204]);
    }
    const session = (device.session = { id: randomUUID(), files: body.files, tokens: {} });
    const decision = await device.decide(files);
    if (typeof decision === 'number') return ((device.session = undefined), [decision]);
    session.tokens = Object.fromEntries(decision.map((id) => [id, randomUUID()]));
    return [200, { sessionId: session.id, files: session.tokens }];
  }

  async function takeUpload(incoming: IncomingMessage, { sessionId, fileId, token }: Record<string, string>) {
    const { session } = device;
    if (session?.id !== sessionId || session.tokens[fileId] !== token) return 403;
    const file = session.files[fileId];
    const bytes = await device.readUpload(incoming);
    if (bytes.length !== file.size) return 500;
    if (isStrict && file.sha256 !== sha256(bytes)) return 422;
    device.saved[file.fileName] = bytes;
    delete session.tokens[fileId];
    if (Object.keys(session.tokens).length === 0) device.session = undefined;
    return 200;
  }

  async function route(incoming: IncomingMessage): Promise<[number, object?]> {
    device.requests.push(`${incoming.method} ${incoming.url}`);
    const url = new URL(incoming.url!, 'http://device');
    const query = Object.fromEntries(url.searchParams);
    const name = url.pathname.replace('/api/localsend/v2/', '');
    if (name === 'upload') return [await takeUpload(incoming, query)];
    const body = JSON.parse(String(await buffer(incoming)) || '{}');
    if (name === 'prepare-upload') return prepareUpload(body, query);
    if (name === 'cancel') {
      const isPending = Object.keys(device.session?.tokens ?? {}).length === 0;
      if (isPending || query.sessionId === device.session?.id) device.session = undefined;
      return [200];
    }
    if (name === 'register') {
      if (!isDeviceObject(body)) return [400];
      const mustMatch = isStrict && protocol === 'https';
      if (!mustMatch || checkCertificate(incoming.socket as TLSSocket) === body.fingerprint)
        device.listed.set(body.alias, body);
    }
    return [200, { ...device.info, port: undefined, protocol: undefined }];
  }

  function serve(incoming: IncomingMessage, response: ServerResponse) {
    route(incoming).then(
      ([status, json]) => response.writeHead(status).end(json && JSON.stringify(json)),
      () => response.destroy(),
    );
  }

  const tls = { key: pem, cert: pem, rejectUnauthorized: false };
  const server =
    protocol === 'http' ? createPlainServer(serve) : createServer({ ...tls, requestCert: isStrict }, serve);
  if (isStrict)
    server.prependListener('secureConnection', (socket) => checkCertificate(socket) ?? socket.destroy());
  await once(server.listen(0, address), 'listening');
  device.info.port = (server.address() as AddressInfo).port;
  const leave = () => void [server.close(), server.closeAllConnections()];
  cleanup(leave);

  /** Begins a request, whose body the caller writes. 1.18 pins the fingerprint, and does not encode its query. */
  async function begin(to: Target, path: string, { method = 'POST', from = address, headers = {} } = {}) {
    const target = { host: '127.0.0.1', port: to.port, localAddress: from };
    const socket =
      to.protocol === 'http'
        ? connectPlain(target)
        : connect({ ...target, ...(isStrict ? tls : { rejectUnauthorized: false }) });
    cleanup(() => void socket.destroy());
    await once(socket, to.protocol === 'http' ? 'connect' : 'secureConnect');
    const isPinned = isStrict && to.protocol === 'https';
    if (isPinned && checkCertificate(socket as TLSSocket) !== to.fingerprint)
      throw new Error('Wrong certificate');
    const full = path.startsWith('/') ? path : `/api/localsend/v2/${path}`;
    const outgoing = request({
      createConnection: () => socket,
      method,
      path: full,
      headers: { Connection: 'keep-alive', ...headers },
    });
    const reply = once(outgoing, 'response').then(async ([response]) => {
      const text = String(await buffer(response));
      socket.destroy();
      return { status: response.statusCode as number, json: text ? JSON.parse(text) : undefined };
    });
    reply.catch(() => {});
    return { outgoing: outgoing.on('error', () => {}), reply };
  }

  async function call(to: Target, path: string, body?: object | string, how?: Parameters<typeof begin>[2]) {
    const { outgoing, reply } = await begin(to, path, how);
    outgoing.end(typeof body === 'object' ? JSON.stringify(body) : body);
    return reply;
  }

  /** Each file's id is its position. */
  function offer(to: Target, files: [name: string, content: Buffer | string, more?: object][], query = '') {
    const described = files.map(([fileName, content, more], id) => ({
      id: String(id),
      fileName,
      size: Buffer.byteLength(content),
      fileType: 'application/octet-stream',
      ...(isStrict
        ? { sha256: sha256(content).toUpperCase() }
        : { hash: sha256(content), preview: null, metadata: null }),
      ...more,
    }));
    return call(to, `prepare-upload${query}`, { info: device.info, files: { ...described } });
  }

  const uploadPath = (grant: Grant, id: number) =>
    `upload?sessionId=${grant.sessionId}&fileId=${id}&token=${grant.files[id]}`;

  async function upload(to: Target, grant: Grant, id: number, content: Buffer | string, from = address) {
    const headers = isStrict
      ? { 'Transfer-Encoding': 'chunked' }
      : { 'Content-Length': Buffer.byteLength(content) };
    const { outgoing, reply } = await begin(to, uploadPath(grant, id), { from, headers });
    outgoing.end(content);
    return reply;
  }

  const udp = createSocket({ type: 'udp4', reuseAddr: true }, async (bytes) => {
    const heard = JSON.parse(String(bytes));
    if (heard.fingerprint === device.info.fingerprint || !heard.satchelId || options.hears === false) return;
    device.datagrams.push(heard);
    if (!isDeviceObject(heard) || !(isStrict || heard.announcement)) return;
    const reply = await call(heard, 'register', device.info).catch(() => undefined);
    if (reply?.status === 200) device.listed.set(heard.alias, heard);
  });
  await once(udp.bind(usualPort), 'listening');
  udp.addMembership(GROUP, '127.0.0.1');
  cleanup(() => void udp.close());

  async function announce(fields: object = { announce: true }) {
    const socket = createSocket('udp4');
    await once(socket.bind(0, address), 'listening');
    socket.setMulticastInterface('127.0.0.1');
    socket.send(JSON.stringify({ ...device.info, ...fields }), usualPort, GROUP, () => socket.close());
  }

  return Object.assign(device, { begin, uploadPath, leave, udp });
}

export type StandInDevice = Awaited<ReturnType<typeof startDevice>>;
