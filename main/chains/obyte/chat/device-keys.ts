import { z } from 'zod';
import type { Database } from '../../../storage/database';
import type { Vault } from '../../../vault/vault';
import { keyPairOf, randomKeyPair, type KeyPair } from '../codec/keys';

const ROTATE_AFTER_MS = 24 * 3600_000;
/** Mail waits at the hub under the key of its day, so a few earlier ones are kept. */
const KEPT_TEMP_KEYS = 4;

const Stored = z.object({
  version: z.literal(1),
  device: z.hex(),
  temp: z.array(z.hex()),
  rotatedAt: z.number(),
});

export interface DeviceKeys {
  device: KeyPair;
  /** Newest first. */
  tempKeys: [KeyPair, ...KeyPair[]];
  rotatedAt: number;
}

export interface DeviceKeyStore {
  /** Random, not from the recovery words: two programs with one device key take each other's mail. */
  load: () => DeviceKeys;
  /** The new key is on disk before anyone can hear of it. */
  rotateIfDue: (keys: DeviceKeys) => DeviceKeys;
}

export function openDeviceKeyStore(
  db: Database,
  vault: Pick<Vault, 'seal' | 'unseal'>,
  networkId: string,
): DeviceKeyStore {
  function save(keys: DeviceKeys): DeviceKeys {
    const hex = ({ secret }: KeyPair): string => Buffer.from(secret).toString('hex');
    const stored = {
      version: 1,
      device: hex(keys.device),
      temp: keys.tempKeys.map(hex),
      rotatedAt: keys.rotatedAt,
    };
    db.run('INSERT OR REPLACE INTO obyte_devices VALUES (?, ?, ?)', [
      networkId,
      vault.seal(JSON.stringify(stored)),
      keys.device.pubkey,
    ]);
    return keys;
  }

  function load(): DeviceKeys {
    const row = db.get<{ sealed_keys: Uint8Array }>(
      'SELECT sealed_keys FROM obyte_devices WHERE network_id = ?',
      [networkId],
    );
    if (!row) return save({ device: randomKeyPair(), tempKeys: [randomKeyPair()], rotatedAt: Date.now() });
    const { device, temp, rotatedAt } = Stored.parse(JSON.parse(vault.unseal(row.sealed_keys).toString()));
    const pair = (hex: string): KeyPair => keyPairOf(Buffer.from(hex, 'hex'));
    const [newest = randomKeyPair(), ...older] = temp.map(pair);
    return { device: pair(device), tempKeys: [newest, ...older], rotatedAt };
  }

  function rotateIfDue(keys: DeviceKeys): DeviceKeys {
    // Either way, or a clock that was once years ahead would keep the key for as long.
    if (Math.abs(Date.now() - keys.rotatedAt) < ROTATE_AFTER_MS) return keys;
    const kept = keys.tempKeys.slice(0, KEPT_TEMP_KEYS - 1);
    return save({ ...keys, tempKeys: [randomKeyPair(), ...kept], rotatedAt: Date.now() });
  }

  return { load, rotateIfDue };
}
