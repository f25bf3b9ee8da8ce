import { msg } from '../../../../shared/messages/message';
import { deviceAddressOf } from '../codec/address';
import { encrypt, isSigned, signed, type DeviceMessage } from '../codec/device-message';
import { isPubkey } from '../codec/keys';
import type { Recipient, SenderInfo } from '../codec/sender-info';
import { badProof } from '../codec/unit';
import type { Request } from '../hub/connection';
import { hubTime } from '../hub/time';
import type { Mailbox } from './mailbox';

/** Our own subjects. Other wallets ignore them, but still note the hub that the message names. */
export const ENVELOPE = 'satchel_envelope_v1';
export const HUB_NOTICE = 'satchel_hub_v1';
export const PAIRING_REFUSED = 'satchel_pairing_refused_v1';

export interface OutgoingMessage {
  subject: string;
  body: unknown;
}

export async function tempKeyOf(request: Request, pubkey: string): Promise<string> {
  const published = await request('hub/get_temp_pubkey', pubkey);
  if (published.pubkey !== pubkey || !isSigned(published) || !isPubkey(published.temp_pubkey))
    throw badProof(msg('obyte.proofFault.deviceKeyUnsigned'));
  return published.temp_pubkey;
}

export function plainMessageOf({ device, hubs }: Mailbox, { subject, body }: OutgoingMessage): object {
  return { from: deviceAddressOf(device.pubkey), device_hub: hubs()[0], subject, body };
}

/** Seals `content` for the reader's key of the day, with our sender info. */
type Seal = (content: object) => DeviceMessage;

/** Hands a message to the first of the reader's hubs that takes it. `make` may decline, with nothing. */
export async function deliver(
  mailbox: Mailbox,
  { pubkey, hubs }: Recipient,
  make: (seal: Seal, tempKey: string) => DeviceMessage | undefined,
): Promise<void> {
  async function deliverAt(request: Request): Promise<void> {
    const tempKey = await tempKeyOf(request, pubkey);
    const told = mailbox.now() === undefined ? await hubTime(request).catch(() => undefined) : undefined;
    const seal: Seal = (content) => {
      const satchel: SenderInfo = {
        sent_at: told?.current ? told.time : mailbox.now(),
        hubs: mailbox.hubs(),
      };
      const encrypted_package = encrypt(JSON.stringify({ ...content, satchel }), tempKey);
      return signed({ encrypted_package, to: deviceAddressOf(pubkey) }, mailbox.device);
    };
    const message = make(seal, tempKey);
    if (message) await request('hub/deliver', message);
  }

  const failures: unknown[] = [];
  for (const hub of hubs) {
    try {
      return await mailbox.atHub(hub, deliverAt);
    } catch (error) {
      failures.push(error);
    }
  }
  throw failures[0];
}

/** One try, with nothing kept on disk. */
export function deliverOnce(mailbox: Mailbox, to: Recipient, outgoing: OutgoingMessage): Promise<void> {
  return deliver(mailbox, to, (seal) => seal(plainMessageOf(mailbox, outgoing)));
}
