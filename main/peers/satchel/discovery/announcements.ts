import { isIPv4 } from 'node:net';
import { z } from 'zod';

export const SERVICE = '_satchel._tcp.local';
const MAX_RECORDS = 100;
const MAX_ADDRESSES = 8;

/** What a device announced of itself. None of it is proved until a channel opens. */
export interface Announcement {
  deviceId: string;
  name: string;
  addresses: string[];
  port: number;
}

export interface DnsRecord {
  name: string;
  type: string;
  ttl?: number;
  data?: unknown;
}

const Srv = z.object({ port: z.number().int().min(1).max(65_535), target: z.string() });
const Txt = z.array(z.instanceof(Buffer));

function readFields(data: unknown): Map<string, string> {
  const pairs = (Txt.safeParse(data).data ?? []).map((pair) => /^([^=]*)=(.*)$/s.exec(pair.toString()));
  return new Map(pairs.map((match) => [match?.[1] ?? '', match?.[2] ?? '']));
}

/** The Satchels in one mDNS response, which came from `source`. */
export function readAnnouncements(allRecords: DnsRecord[], source: string): Announcement[] {
  const records = allRecords.slice(0, MAX_RECORDS).filter(({ ttl }) => ttl);
  const dataOf = (type: string, name: string): unknown[] =>
    records
      .filter((record) => record.type === type && record.name.toLowerCase() === name.toLowerCase())
      .map(({ data }) => data);

  return records.flatMap(({ type, name, data }) => {
    if (type !== 'SRV' || !name.toLowerCase().endsWith(`.${SERVICE}`)) return [];
    const srv = Srv.safeParse(data).data;
    const fields = readFields(dataOf('TXT', name)[0]);
    const deviceId = fields.get('id') ?? '';
    if (!srv || !/^[0-9a-f]{64}$/.test(deviceId)) return [];
    const advertised = dataOf('A', srv.target).filter(
      (each): each is string => typeof each === 'string' && isIPv4(each),
    );
    const addresses = [...new Set([source, ...advertised])].slice(0, MAX_ADDRESSES);
    return [{ deviceId, name: fields.get('name') ?? '', addresses, port: srv.port }];
  });
}
