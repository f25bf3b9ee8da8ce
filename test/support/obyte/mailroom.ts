import { deviceAddressOf } from '../../../main/chains/obyte/codec/address';
import { sourceHash } from '../../../main/chains/obyte/codec/canonical';
import { isSigned } from '../../../main/chains/obyte/codec/device-message';

const BATCH = 100;

/** The part of a hub that keeps devices' keys and mail. */
export function createMailroom(clients: Set<{ say; device?: string }>) {
  const devices = new Map();
  const stored = new Map();
  const everDelivered = [];

  function push(mail) {
    for (const client of clients) if (client.device === mail.message.to) client.say('hub/message', mail);
  }

  function sendStored(client) {
    const waiting = [...stored.values()]
      .filter(({ message }) => message.to === client.device)
      .slice(0, BATCH);
    for (const mail of waiting) client.say('hub/message', mail);
    client.say('info', `${waiting.length} messages sent`);
    client.say('hub/message_box_status', waiting.length === BATCH ? 'has_more' : 'empty');
  }

  const sayings = {
    'hub/login'(login, client) {
      if (login.challenge !== client.challenge) return client.say('error', 'wrong challenge');
      if (!isSigned(login)) return client.say('error', 'wrong signature');
      client.device = deviceAddressOf(login.pubkey);
      client.say('hub/push_project_number', { projectNumber: 0, hasKeyId: false });
      if (devices.has(client.device)) return sendStored(client);
      devices.set(client.device, { pubkey: login.pubkey });
      client.say('info', 'address created');
    },
    'hub/refresh': (_body, client) =>
      client.device ? sendStored(client) : client.say('error', 'please log in first'),
    'hub/delete'(hash, client) {
      if (stored.get(hash)?.message.to === client.device) stored.delete(hash);
      client.say('info', `deleted message ${hash}`);
    },
  };

  const requests = {
    'hub/temp_pubkey'(keyPackage, client) {
      if (!client.device) return { error: 'please log in first' };
      if (deviceAddressOf(keyPackage.pubkey) !== client.device || !isSigned(keyPackage))
        return { error: 'wrong signature' };
      devices.get(client.device).keyPackage = keyPackage;
      return 'updated';
    },
    'hub/get_temp_pubkey'(pubkey) {
      if (pubkey.length !== 44) return { error: 'wrong permanent_pubkey length' };
      const device = devices.get(deviceAddressOf(pubkey));
      if (!device) return { error: 'device with this pubkey is not registered here' };
      return device.keyPackage ?? { error: 'temp pub key not set yet' };
    },
    'hub/deliver'(message) {
      if (!message.signature || !message.encrypted_package) return { error: 'missing fields' };
      if (!isSigned(message)) return { error: 'wrong message signature' };
      const device = devices.get(message.to);
      if (!device) return { error: `address ${message.to} not registered here` };
      const keys = [device.pubkey, device.keyPackage?.temp_pubkey];
      if (!keys.includes(message.encrypted_package.dh.recipient_ephemeral_pubkey))
        return { error: 'wrong recipient ephemeral pubkey' };
      const mail = { message_hash: sourceHash(message), message };
      stored.set(mail.message_hash, mail);
      everDelivered.push(mail);
      push(mail);
      return 'accepted';
    },
  };

  return {
    sayings,
    requests,
    devices,
    stored,
    everDelivered,
    /** Hands out again everything that was ever sent, as a dishonest hub could. */
    replay() {
      for (const mail of everDelivered) {
        stored.set(mail.message_hash, mail);
        push(mail);
      }
    },
  };
}
