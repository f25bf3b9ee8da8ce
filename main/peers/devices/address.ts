import { isIPv6 } from 'node:net';
import { AppError } from '../../../shared/errors';
import { msg } from '../../../shared/messages/message';

/** Reads `HOST`, `HOST:PORT`, `IPV6` or `[IPV6]:PORT`. */
export function parseAddress(text: string): { host: string; port: number | undefined } {
  if (isIPv6(text)) return { host: text, port: undefined };
  const [, bracketed, plain, digits] = /^(?:\[([^\]]+)\]|([\w.-]{1,253}))(?::(\d{1,5}))?$/.exec(text) ?? [];
  const host = bracketed !== undefined && isIPv6(bracketed) ? bracketed : plain;
  const port = digits === undefined ? undefined : Number(digits);
  if (!host || port === 0 || (port ?? 1) > 65_535)
    throw new AppError('bad-address', msg('sharing.error.badAddress'));
  return { host, port };
}
