import { randomBytes } from 'node:crypto';
import { z } from 'zod';
import { AppError } from '../../../../shared/errors';
import { msg } from '../../../../shared/messages/message';
import { parseOrFail } from '../../../../shared/parse';
import { isAddress } from '../codec/address';
import { isRecord } from '../codec/canonical';
import { commissionsOf, oversizeFee } from '../codec/compose';
import { signed } from '../codec/device-message';
import { keyPairOf, type KeyPair } from '../codec/keys';
import { concerns } from '../codec/payments';
import { badPost, checkWellFormed } from '../codec/posts';
import { parseHistoryReply, verifyHistory, verifyLinkProof } from '../codec/proof';
import { checkHashes, Joint } from '../codec/unit';
import type { ObyteNetwork } from '../networks';
import { connectHub, LIBRARY_VERSION, type HubConnection } from './connection';
import { isRefusal } from './refusal';
import { Witnesses } from './requests';

const USUAL_THRESHOLD_SIZE = 10_000;
const MAX_REPLY_DEPTH = 1000;

export interface HubTarget {
  url: string;
  network: ObyteNetwork;
  timeoutMs?: number;
}

/** One socket for one job. Here the hub's reason is quoted, since whoever asks is looking at the protocol. */
async function withHub<Result>(
  { url, network, timeoutMs }: HubTarget,
  job: (hub: HubConnection, challenge: () => unknown) => Promise<Result>,
): Promise<Result> {
  let challenge: unknown;
  const onPush = (subject: string, body: unknown): void => {
    if (subject === 'hub/challenge') challenge = body;
  };
  const hub = connectHub({ url, network, onPush, replyMs: timeoutMs });
  try {
    return await job(hub, () => challenge);
  } catch (error) {
    if (!isRefusal(error)) throw error;
    const said = error.said.replace(/[^\x20-\x7e]/g, '?').slice(0, 200);
    throw new AppError(error.code, msg('obyte.error.refusedSaying', { quotedWords: JSON.stringify(said) }));
  } finally {
    hub.close();
  }
}

/** Refuses what would get this computer blocked. Other faults only bring an error from the hub. */
async function checkPostable(hub: HubConnection, params: unknown): Promise<void> {
  const { unit } = parseOrFail(Joint, params, { code: 'bad-post', problem: msg('obyte.error.notAUnit') });
  checkWellFormed(params);
  try {
    checkHashes(unit);
  } catch {
    throw badPost(msg('obyte.error.unsentWrongHash'));
  }
  const { headers_commission: headers, payload_commission: payload } = commissionsOf(unit);
  if (unit.headers_commission !== headers || unit.payload_commission !== payload)
    throw badPost(msg('obyte.error.wrongCommissions', { headers, payload }));
  if (headers + payload <= USUAL_THRESHOLD_SIZE && !unit.oversize_fee) return;
  const due = oversizeFee(
    headers + payload,
    (await hub.request('get_system_vars', undefined)).threshold_size,
  );
  if ((unit.oversize_fee ?? 0) !== due) throw badPost(msg('obyte.error.wrongOversizeFee', { due }));
}

function parseDeviceKey(hex: string): KeyPair {
  try {
    return keyPairOf(Buffer.from(z.hex().length(64).parse(hex), 'hex'));
  } catch {
    throw new AppError('bad-key', msg('obyte.error.badDeviceKey'));
  }
}

function isTooDeep(value: unknown, depth = 0): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return depth > MAX_REPLY_DEPTH || Object.values(value).some((item) => isTooDeep(item, depth + 1));
}

export function rawRequest(
  target: HubTarget,
  { command, params, deviceKey }: { command: string; params?: unknown; deviceKey?: string },
): Promise<unknown> {
  const device = deviceKey === undefined ? undefined : parseDeviceKey(deviceKey);
  return withHub(target, async (hub, challenge) => {
    if (command === 'post_joint') await checkPostable(hub, params);
    if (device) {
      // The challenge is sent before any reply.
      await hub.request('heartbeat', undefined);
      hub.say('hub/login', signed({ challenge: String(challenge()) }, device));
      await hub.request('heartbeat', undefined);
    }
    const needsSignature = device && command === 'hub/temp_pubkey' && isRecord(params) && !params.signature;
    const ask = (): Promise<unknown> =>
      hub.requestRaw(command, needsSignature ? signed(params, device) : params, target);
    const response = await ask().catch(async (error: unknown) => {
      if (!isRefusal(error, /^not subscribed/)) throw error;
      await hub.request('subscribe', {
        subscription_id: randomBytes(30).toString('base64'),
        // From the newest index, or the hub would push the whole network's past.
        last_mci: await hub.request('get_last_mci', undefined),
        library_version: LIBRARY_VERSION,
      });
      return ask();
    });
    if (isTooDeep(response)) throw new AppError('bad-reply', msg('obyte.error.replyTooDeep'));
    return response;
  });
}

/** Without `witnesses`, the hub is asked for its own. */
export async function provenHistory(
  target: HubTarget,
  { address, witnesses: given }: { address: string; witnesses?: readonly string[] },
): Promise<{ unit: string; stable: boolean; void?: true }[]> {
  if (!isAddress(address)) throw new AppError('bad-address', msg('obyte.error.notAnAddress'));
  const chosen =
    given && parseOrFail(Witnesses, given, { code: 'bad-input', problem: msg('obyte.error.badWitnessList') });
  return withHub(target, async (hub) => {
    const witnesses = chosen ?? (await hub.request('get_witnesses', undefined));
    const reply = await hub.request('light/get_history', { witnesses, addresses: [address] }, target);
    // A proof says that a unit is final, not whose it is. What is not proven is only the hub's word anyway.
    const units = (await verifyHistory(await parseHistoryReply(reply), witnesses)).filter(
      ({ unit, state }) => state === 'pending' || concerns(unit, address),
    );
    return units.map(({ unit, state }) => ({
      unit: unit.unit,
      stable: state === 'final',
      ...(state === 'void' ? { void: true } : {}),
    }));
  });
}

export function proveInclusion(target: HubTarget, units: string[]): Promise<void> {
  return withHub(target, async (hub) =>
    verifyLinkProof(await hub.request('light/get_link_proofs', units), units),
  );
}
