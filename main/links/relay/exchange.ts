import { request as http, type IncomingMessage } from 'node:http';
import { request as https } from 'node:https';
import { AppError } from '../../../shared/errors';
import { msg } from '../../../shared/messages/message';
import { readBody } from '../../support/read-body';

/** A full page of the largest envelopes, in base64. */
const MAX_REPLY_BYTES = 10_000_000;
const TIME_LIMIT_MS = 30_000;

export interface Reply {
  status: number;
  body: Buffer;
}

interface Exchange {
  method: string;
  headers: Record<string, string>;
  body: Uint8Array;
  signal: AbortSignal;
}

/** One bounded request to the relay. It follows no redirect: the user agreed to this server alone. */
export async function exchange(url: string, { body, ...options }: Exchange): Promise<Reply> {
  const request = (url.startsWith('https:') ? https : http)(url, { ...options, agent: false });
  const timer = setTimeout(() => request.destroy(), TIME_LIMIT_MS);
  try {
    const response = await new Promise<IncomingMessage>((resolve, reject) => {
      request.on('response', resolve).on('error', reject).end(body);
    });
    const content = await readBody(response, MAX_REPLY_BYTES);
    if (!content) throw new AppError('bad-relay-reply', msg('links.error.relayReplyTooLarge'));
    return { status: response.statusCode ?? 0, body: content };
  } catch (cause) {
    if (cause instanceof AppError) throw cause;
    throw new AppError('relay-unreachable', msg('links.error.relayUnreachable'), { cause });
  } finally {
    clearTimeout(timer);
    request.destroy();
  }
}
