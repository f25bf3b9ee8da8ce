import { createHash, randomBytes, randomUUID } from 'node:crypto';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { base58 } from '@scure/base';
import { expect } from 'vitest';
import { readEnvelope, sealEnvelope, type Header } from '../../main/links/wire/envelope';
import { isSignedBy, publicKeyOf } from '../../main/links/wire/keys';
import type { LinkMessage } from '../../main/links/wire/messages';
import { openOne } from '../../main/links/wire/open-one';

const hex = (bytes: Uint8Array) => Buffer.from(bytes).toString('hex');

/** A stand-in for the original wallets' relay. It checks every request's signature. */
export async function startLinkRelay() {
  const tokens = new Map<string, Uint8Array>();
  const owners = new Map<string, string>();
  const envelopes: { wire: Uint8Array; receiver: string; acknowledged: boolean }[] = [];
  const put = (wire: Uint8Array, receiver = readEnvelope(wire).receiver) =>
    void envelopes.push({ wire, receiver, acknowledged: false });

  const server = createServer(async (request, response) => {
    const body = Buffer.concat(await request.toArray());
    const { method, url = '', headers } = request;
    const answer = (status: number, json = {}) => void response.writeHead(status).end(JSON.stringify(json));
    if (url === '/token') {
      const token = randomUUID();
      tokens.set(token, base58.decode(JSON.parse(body.toString()).pubKey));
      return answer(200, { token });
    }
    const [, token, signature] = /^bread (.+):(.+)$/.exec(headers.authorization ?? '') ?? [];
    const digest = body.length ? base58.encode(createHash('sha256').update(body).digest()) : '';
    const signed = Buffer.from([method, digest, headers['content-type'], headers.date, url].join('\n'));
    const key = tokens.get(token);
    if (!key || !isSignedBy(signed, base58.decode(signature), key)) return answer(401);

    if (url === '/me/associated-keys') owners.set(hex(base58.decode(body.toString())), hex(key));
    if (url === '/message') put(body);
    if (url === '/ack')
      for (const cursor of JSON.parse(body.toString())) envelopes[cursor].acknowledged = true;
    if (method === 'POST') return answer(201);
    const query = new URL(url, 'http://localhost').searchParams;
    const after = Number(query.get('after') ?? -1);
    const entries = envelopes.flatMap(({ wire, receiver, acknowledged }, index) =>
      owners.get(receiver) === hex(key) && index >= after
        ? [{ cursor: String(index), message: Buffer.from(wire).toString('base64'), acknowledged }]
        : [],
    );
    answer(200, { entries: entries.slice(0, Number(query.get('limit') ?? Infinity)) });
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    envelopes,
    put,
    forgetTokens: () => tokens.clear(),
    close: () => void server.close().closeAllConnections(),
  };
}

type LinkRelay = Awaited<ReturnType<typeof startLinkRelay>>;

/** A wallet or a service that is no Satchel, and says what the test has it say. */
export function createLinkService(relay: LinkRelay, privateKey: Uint8Array = randomBytes(32)) {
  const publicKey = publicKeyOf(privateKey);
  const heard = () =>
    relay.envelopes
      .filter(({ receiver }) => receiver === publicKey)
      .map(({ wire }) => ({
        ...readEnvelope(wire),
        ...openOne({ envelope: hex(wire), privateKey: hex(privateKey) }),
      }));

  return {
    publicKey,
    heard,
    pairingUrl: (id: string) => `https://brd.com/x/link-wallet?publicKey=${publicKey}&id=${id}&service=PWB`,
    say(receiver: string, content: LinkMessage, header: Partial<Header> = {}) {
      const identifier = header.identifier ?? randomUUID();
      const wire = sealEnvelope(content, { receiver, service: 'PWB', ...header, identifier }, privateKey);
      relay.put(wire);
      return { identifier, wire };
    },
    async waitFor(wanted: { type?: string; identifier?: string }) {
      const find = () =>
        heard().findLast((one) => Object.entries(wanted).every(([name, value]) => one[name] === value));
      await expect.poll(find, { interval: 100 }).toBeDefined();
      return find() as ReturnType<typeof readEnvelope> & { message: Record<string, string> };
    },
  };
}
