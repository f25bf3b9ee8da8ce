import { posix, win32 } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseAddress } from '../../../main/peers/devices/address';
import {
  createFrameReader,
  decodeWants,
  encodeRequest,
  REQUEST_HEAD_BYTES,
} from '../../../main/peers/satchel/download/wire';
import { parseFrame } from '../../../main/peers/satchel/channels/frame';
import { readAnnouncements } from '../../../main/peers/satchel/discovery/announcements';
import { isSoundEntry } from '../../../main/peers/transfers/entries';
import { numberedName, safeFileName } from '../../../main/support/file-names';
import { AppError } from '../../../shared/errors';
import { chooser, withChoice, type Selection } from '../../../shared/selection';
import { frame } from './stranger';

const bytes = (maxLength: number, minLength = 0) =>
  fc.uint8Array({ minLength, maxLength }).map((array) => Buffer.from(array));
const piecesOf = (...pieces: string[]) =>
  fc
    .array(fc.oneof(fc.constantFrom(...pieces), fc.string({ unit: 'binary', maxLength: 3 })), {
      maxLength: 8,
    })
    .map((parts) => parts.join(''));
const awkwardText = piecesOf(
  '.',
  '..',
  '/',
  '\\',
  ' ',
  ':',
  'C:',
  'nul',
  'COM1',
  '.txt',
  '\0',
  '\ud800',
  'é'.repeat(120),
);

/** Bad input may fail only with an error that we foresaw. */
function orRefused<Result>(parse: () => Result) {
  try {
    return parse();
  } catch (error) {
    expect(error).toBeInstanceOf(AppError);
  }
}

test('download frames read the same however the stream is cut', () => {
  const file = fc.record({ data: fc.array(bytes(40, 1), { maxLength: 3 }), hash: bytes(32, 32) });
  fc.assert(
    fc.property(fc.array(file), fc.infiniteStream(fc.integer({ min: 1, max: 50 })), (files, cuts) => {
      const stream = Buffer.concat(
        files.flatMap(({ data, hash }) => [
          frame(3, Buffer.alloc(0)),
          ...data.map((each) => frame(1, each)),
          frame(2, hash),
        ]),
      );
      let seen = '';
      const read = createFrameReader({
        data: (each) => (seen += each.toString('hex')),
        end: (hash) => (seen += `#${hash.toString('hex')};`),
      });
      for (let at = 0; at < stream.length;) read(stream.subarray(at, (at += cuts.next().value)));
      expect(seen).toBe(
        files
          .map(({ data, hash }) => `${Buffer.concat(data).toString('hex')}#${hash.toString('hex')};`)
          .join(''),
      );
    }),
  );
});

test('any bytes on a download port are read or refused', () => {
  const lowBytes = fc
    .array(fc.constantFrom(0, 0, 0, 1, 2, 3, 32, 255), { maxLength: 120, size: 'max' })
    .map((array) => Buffer.from(array));
  fc.assert(
    fc.property(lowBytes, (input) => {
      orRefused(() =>
        createFrameReader({ data: () => undefined, end: (hash) => expect(hash).toHaveLength(32) })(input),
      );
      const sizes = [0, 5, 300];
      for (const { index, offset } of orRefused(() => decodeWants(input, sizes)) ?? [])
        expect(offset ?? 0).toBeLessThanOrEqual(sizes[index]);
    }),
  );
});

test('a download request comes back as it was written', () => {
  fc.assert(
    fc.property(fc.array(fc.option(fc.maxSafeNat())), (offsets) => {
      const wants = offsets.map((offset, index) => ({ index, offset }));
      const request = encodeRequest(Buffer.alloc(32), wants).subarray(REQUEST_HEAD_BYTES);
      expect(
        decodeWants(
          request,
          offsets.map(() => Number.MAX_SAFE_INTEGER),
        ),
      ).toEqual(wants);
    }),
  );
});

test('a channel frame is a typed request or nothing', () => {
  const field = fc.oneof(fc.string(), fc.jsonValue());
  const almost = fc
    .record({ request: field, uuid: field, error: field, context: field }, { requiredKeys: [] })
    .map((value) => JSON.stringify(value));
  fc.assert(
    fc.property(fc.oneof(fc.string(), fc.json(), almost, fc.constant('['.repeat(100_000))), (text) => {
      const parsed = parseFrame(text);
      if (parsed)
        expect(`${typeof parsed.request} ${typeof parsed.uuid} ${parsed.error ?? ''}`).toMatch(
          /^string string [a-z0-9-]*$/,
        );
    }),
  );
});

test('whatever else an mDNS response holds, a device that is found has an id, a port and IPv4 addresses', () => {
  const name = 'A._satchel._tcp.local';
  const sound = [
    { name, type: 'SRV', ttl: 1, data: { port: 5, target: 'h' } },
    { name, type: 'TXT', ttl: 1, data: [Buffer.from(`id=${'a'.repeat(64)}`)] },
  ];
  const data = fc.oneof(
    fc.jsonValue(),
    fc.ipV4(),
    fc.array(bytes(9)),
    fc.record({ port: fc.integer(), target: fc.constant('h') }),
  );
  const record = fc.record({
    name: fc.constantFrom(name, 'h', ''),
    type: fc.constantFrom('SRV', 'TXT', 'A'),
    ttl: fc.nat(1),
    data,
  });
  fc.assert(
    fc.property(fc.array(record), (records) => {
      const found = readAnnouncements([...sound, ...records], '10.0.0.1');
      expect(found.length).toBeGreaterThan(0);
      for (const { deviceId, port, addresses } of found)
        expect(`${deviceId} ${port} ${addresses.join()}`).toMatch(/^a{64} [1-9]\d{0,4} [\d.,]+$/);
    }),
  );
});

test('a safe name is allowed on every system, numbered or not', () => {
  fc.assert(
    fc.property(awkwardText, fc.integer({ min: 1, max: 9999 }), (name, number) => {
      for (const safe of [safeFileName(name), numberedName(safeFileName(name), number)]) {
        expect(Buffer.byteLength(safe)).toBeLessThanOrEqual(255);
        expect(safe).not.toMatch(/^$|[\0<>:"/\\|?*]|[. ]$|^(nul|com1) *(\.|$)/i);
        if (/.\.txt$/s.test(name)) expect(safe).toMatch(/\.txt$/);
      }
    }),
  );
});

test('a path that is let in stays inside the folder, even before its names are made safe', () => {
  fc.assert(
    fc.property(
      awkwardText.filter((path) => isSoundEntry({ path, size: 0 })),
      (path) => {
        expect(posix.resolve('/in', path)).toMatch(/^\/in\/./s);
        expect(win32.join('D:\\in', path)).toMatch(/^D:\\in/);
      },
    ),
  );
});

test('an address is a host and a port, or refused', () => {
  expect(['10.0.0.2:80', '[::1]:9', 'fe80::1', 'desk.local'].map(parseAddress)).toEqual([
    { host: '10.0.0.2', port: 80 },
    { host: '::1', port: 9 },
    { host: 'fe80::1' },
    { host: 'desk.local' },
  ]);
  fc.assert(
    fc.property(piecesOf('[', ']', ':', '::1', '10.0.0.2', '0', '65536', '80'), (text) => {
      const { host = 'none', port = 1 } = orRefused(() => parseAddress(text)) ?? {};
      expect(host).toMatch(/^[\w.:%-]+$/);
      expect(port >= 1 && port <= 65_535).toBe(true);
    }),
  );
});

test('each file follows the last tick on it or on a folder around it', () => {
  const files = ['a/x', 'a/b/y', 'a/b/z', 'ab', 'c'];
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.constantFrom('', 'a', 'a/b', ...files), fc.boolean())), (ticks) => {
      const selection = ticks.reduce<Selection>((before, [path, on]) => withChoice(before, path, on), {
        skip: [],
        keep: [],
      });
      const lastTick = (file: string) =>
        ticks.findLast(([path]) => path === '' || `${file}/`.startsWith(`${path}/`))?.[1] ?? true;
      expect(files.map(chooser(selection))).toEqual(files.map(lastTick));
    }),
  );
});
