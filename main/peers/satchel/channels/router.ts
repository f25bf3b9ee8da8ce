import { z } from 'zod';
import { AppError } from '../../../../shared/errors';
import { msg } from '../../../../shared/messages/message';
import { parseOrFail } from '../../../../shared/parse';
import type { Context } from '../../../context';
import type { Devices } from '../../devices/devices';
import { cleanLabel } from '../../devices/names';
import { stop } from '../../transfers/stops';
import { openChannel, type Channel, type Connection } from './channel';

/** Both sides may dial at once, and one that changed its address leaves a dead channel behind. */
const MAX_CHANNELS_PER_DEVICE = 4;

const LATEST_TIME = Date.UTC(9999, 0);

const Hello = z.object({
  name: z.string().max(256),
  port: z.number().int().min(1).max(65_535),
  // The first release sends neither.
  abilities: z.array(z.string().max(64)).max(64).catch([]),
  time: z.number().min(0).max(LATEST_TIME).optional().catch(undefined),
});
type Hello = z.infer<typeof Hello>;
type Greeting = Pick<Hello, 'name' | 'port'>;

type Reply = object | void | Promise<object | void>;

/** The open channels by device, and who answers each type of request. A Satchel is near while it has one. */
export interface ChannelRouter {
  /** Resolves once the other side has said who it is, or the channel has closed. */
  adopt(connection: Connection, greeting: Greeting): Promise<void>;
  greetAll(greeting: Greeting): void;
  announce(ability: string): void;
  nearWith(ability: string): string[];
  channelTo(deviceId: string): Channel;
  isNear(deviceId: string): boolean;
  handle<Schema extends z.ZodType>(
    type: string,
    schema: Schema,
    handler: (channel: Channel, context: z.output<Schema>) => Reply,
  ): void;
  onReach(listener: (deviceId: string) => void): void;
  onLeave(listener: (deviceId: string) => void): void;
  closeChannels(which: (channel: Channel) => boolean): Promise<unknown>;
}

export function parseMessage<Schema extends z.ZodType>(schema: Schema, context: unknown): z.output<Schema> {
  return parseOrFail(schema, context, { code: 'bad-message', problem: msg('sharing.error.badMessage') });
}

export function createChannelRouter(
  devices: Pick<Devices, 'found' | 'lost'>,
  { log, clock }: Pick<Context, 'log' | 'clock'>,
): ChannelRouter {
  const all = new Set<Channel>();
  /** The channels that have said hello, oldest first. */
  const greeted = new Map<string, Channel[]>();
  const ownAbilities: string[] = [];
  const abilitiesOf = new WeakMap<Channel, string[]>();
  const handlers = new Map<string, (channel: Channel, context: unknown) => Reply>();
  const reachListeners: ((deviceId: string) => void)[] = [];
  const leaveListeners: ((deviceId: string) => void)[] = [];

  function tell(listeners: ((deviceId: string) => void)[], deviceId: string): void {
    for (const listener of listeners) {
      try {
        listener(deviceId);
      } catch (error) {
        log.error('A listener for nearby devices failed', error);
      }
    }
  }

  function hear(channel: Channel, { name, port, abilities, time }: Hello): void {
    const { deviceId: id, remoteAddress: address } = channel;
    const others = greeted.get(id) ?? [];
    devices.found({
      id,
      kind: 'satchel',
      name,
      address,
      port,
      form: 'computer',
      takes: ['files', 'text', 'project'],
    });
    abilitiesOf.set(channel, abilities);
    if (others.includes(channel)) return;
    if (time !== undefined) clock.compare({ source: 'device', id, name: cleanLabel(name), time });
    greeted.set(id, [...others, channel]);
    if (others.length >= MAX_CHANNELS_PER_DEVICE) void others[0]?.close();
    tell(reachListeners, id);
  }

  function drop(channel: Channel): void {
    const { deviceId } = channel;
    all.delete(channel);
    const others = greeted.get(deviceId)?.filter((other) => other !== channel);
    if (!others) return;
    if (others.length > 0) return void greeted.set(deviceId, others);
    greeted.delete(deviceId);
    devices.lost(deviceId);
    tell(leaveListeners, deviceId);
  }

  async function answer(channel: Channel, type: string, context: unknown): Promise<unknown> {
    if (type === 'hello') return hear(channel, parseMessage(Hello, context));
    const handler = greeted.get(channel.deviceId)?.includes(channel) && handlers.get(type);
    if (!handler) throw new AppError('unknown-request', msg('sharing.error.refused'));
    try {
      return await handler(channel, context);
    } catch (error) {
      if (!(error instanceof AppError)) log.error(`A device’s ${type} request failed`, error);
      throw error;
    }
  }

  async function greet(channel: Channel, greeting: Greeting): Promise<void> {
    const hello: Hello = { ...greeting, abilities: ownAbilities, time: Date.now() };
    await channel.request('hello', hello).catch(() => undefined);
    // Each side sends its own hello before it answers anything.
    if (!greeted.get(channel.deviceId)?.includes(channel)) await channel.close();
  }

  return {
    adopt(connection, greeting) {
      const channel = openChannel(connection, answer);
      all.add(channel);
      channel.onClose(() => drop(channel));
      return greet(channel, greeting);
    },
    greetAll: (greeting) => all.forEach((channel) => void greet(channel, greeting)),
    announce: (ability) => ownAbilities.push(ability),
    nearWith: (ability) =>
      [...greeted]
        .filter(([, channels]) => channels.some((channel) => abilitiesOf.get(channel)?.includes(ability)))
        .map(([deviceId]) => deviceId),
    channelTo(deviceId) {
      const newest = greeted.get(deviceId)?.at(-1);
      if (!newest) throw stop('device-away');
      return newest;
    },
    isNear: (deviceId) => greeted.has(deviceId),
    handle: (type, schema, handler) =>
      handlers.set(type, (channel, context) => handler(channel, parseMessage(schema, context))),
    onReach: (listener) => reachListeners.push(listener),
    onLeave: (listener) => leaveListeners.push(listener),
    closeChannels: (which) => Promise.all([...all].filter(which).map((channel) => channel.close())),
  };
}
