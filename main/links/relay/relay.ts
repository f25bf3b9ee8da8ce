import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import type { Handlers } from '../../../shared/contract/define';
import type { linksCalls } from '../../../shared/contract/links';
import { AppError, toFailure } from '../../../shared/errors';
import { msg, type Text } from '../../../shared/messages/message';
import type { Context } from '../../context';
import { parseUrl } from '../../support/network/parse-url';
import type { Vault } from '../../vault/vault';
import { MINUTE, SECOND } from '../durations';
import { isAcceptedByUs, type Link } from '../link';
import type { LinkStore } from '../link-store';
import type { Forwarder, Receipt } from '../transport/outbox';
import type { RelayClient } from './relay-client';

/** An answer tends to follow soon after an envelope went either way. */
const QUICKEST_POLL = SECOND / 5;
const SLOWEST_POLL = 3 * SECOND;
const RelaySettings = z.object({ url: z.string().nullable().catch(null) });

/** How wallets and services that are no Satchel are reached. Nothing is contacted until the user names a relay. */
export interface Relay {
  handlers: Pick<Handlers<typeof linksCalls>, 'links.relay' | 'links.setRelay'>;
  forwardersFor(link: Link): Forwarder[];
  poll(): void;
  close(): void;
}

function parseRelayUrl(text: string): string {
  const url = parseUrl(text.trim());
  // A request's signature covers its path, so the relay has to lie at the root.
  if (url && /^https?:$/.test(url.protocol) && url.href === `${url.origin}/`) return url.origin;
  throw new AppError('bad-endpoint', msg('links.error.badRelayAddress'));
}

/** An open invitation may be answered by either kind of wallet. */
const listensOn = (link: Link): boolean =>
  !link.satchel && (isAcceptedByUs(link) || link.state === 'invited');

interface Uses {
  links: Pick<LinkStore, 'all'>;
  vault: Pick<Vault, 'includeInBackup' | 'isOpen' | 'keyAt' | 'onChange'>;
  receive: (wire: Uint8Array) => Promise<Receipt['status']>;
  /** The user named another relay, or none. */
  onChange: () => void;
}

export function createRelay(
  { settings, events, http, scheduler }: Pick<Context, 'settings' | 'events' | 'http' | 'scheduler'>,
  { links, vault, receive, onChange }: Uses,
): Relay {
  const section = settings.section('relay', RelaySettings);
  vault.includeInBackup({ settings: { relay: section } });
  let session = newSession();
  let problem: Text | undefined;
  let busyAt = 0;

  function newSession(): { stop: AbortController; keys: Set<string>; client?: RelayClient; cursor?: string } {
    return { stop: new AbortController(), keys: new Set() };
  }

  function restart(): void {
    session.stop.abort();
    session = newSession();
  }

  async function connect(url: string, listening: Link[]): Promise<RelayClient> {
    const current = session;
    const [{ createRelayClient }, { authKey }] = await Promise.all([
      import('./relay-client'),
      import('../wire/keys'),
    ]);
    const client = (current.client ??= createRelayClient(
      http,
      url,
      () => authKey(vault),
      current.stop.signal,
    ));
    for (const { ownKey } of listening.filter((link) => !current.keys.has(link.ownKey))) {
      await client.register(ownKey);
      current.keys.add(ownKey);
      busyAt = Date.now();
    }
    return client;
  }

  async function collect(client: RelayClient): Promise<void> {
    const current = session;
    const taken: string[] = [];
    for (const { cursor, message, acknowledged } of await client.inbox(current.cursor)) {
      if (!acknowledged && (await receive(Buffer.from(message, 'base64'))) === 'later') break;
      taken.push(cursor);
    }
    if (taken.length === 0) return;
    await client.acknowledge(taken);
    current.cursor = taken.at(-1);
    busyAt = Date.now();
  }

  function report(latest: Text | undefined): void {
    if (!isDeepStrictEqual(latest, problem)) events.emit('links.changed');
    problem = latest;
  }

  const { wake: poll } = scheduler.add('Polling the relay', async () => {
    const { url } = section.get();
    const listening = url && vault.isOpen() ? links.all().filter(listensOn) : [];
    if (!url || listening.length === 0) return undefined;
    const { signal } = session.stop;
    try {
      await collect(await connect(url, listening));
      report(undefined);
      return Math.min(QUICKEST_POLL + (Date.now() - busyAt) / 4, SLOWEST_POLL);
    } catch (error) {
      if (!signal.aborted) report(toFailure(error).reason);
      return MINUTE / 2;
    }
  });

  vault.onChange(restart);

  return {
    poll,
    close: restart,
    forwardersFor(link) {
      const { url } = section.get();
      if (!url || link.satchel || !vault.isOpen()) return [];
      return [
        async (wire) => {
          await (await connect(url, [link].filter(listensOn))).send(wire);
          busyAt = Date.now();
          poll();
        },
      ];
    },
    handlers: {
      'links.relay': () => ({ url: section.get().url, problem }),
      'links.setRelay': ({ url }) => {
        section.update({ url: url?.trim() ? parseRelayUrl(url) : null });
        problem = undefined;
        restart();
        poll();
        onChange();
        events.emit('links.changed');
      },
    },
  };
}
