import { join } from 'node:path';
import { z } from 'zod';
import { msg, type Text } from '../../shared/messages/message';
import type { Host } from '../host';
import { fs } from '../support/files';
import { keepLastGoodCopy, readLastGoodCopy, setAsideDamaged, writePrivateFile } from './guarded-file';

export interface SettingsSection<Values> {
  get(): Values;
  update(changes: Partial<Values>): void;
}

export interface Settings {
  /** Each field needs a `.catch(default)`, so that one bad value costs no other. */
  section<Schema extends z.ZodObject>(name: string, schema: Schema): SettingsSection<z.output<Schema>>;
}

interface Notices {
  notice: (title: Text, detail: Text) => void;
}

const Fields = z.record(z.string(), z.unknown());

function isSound(content: string): boolean {
  try {
    return Fields.safeParse(JSON.parse(content)).success;
  } catch {
    return false;
  }
}

function repairIfDamaged(file: string, alerts: Notices): void {
  if (!fs.existsSync(file)) return;
  const content = fs.readFileSync(file, 'utf8');
  if (isSound(content)) return;
  // A Windows editor adds a byte-order mark, which is no damage.
  if (isSound(content.trim())) return writePrivateFile(file, content.trim());
  const lastGood = readLastGoodCopy(file, isSound);
  const aside = setAsideDamaged(file);
  if (lastGood) writePrivateFile(file, lastGood);
  alerts.notice(
    msg('app.damagedSettings.title'),
    lastGood
      ? msg('app.damagedSettings.restored', { path: aside })
      : msg('app.damagedSettings.reset', { path: aside }),
  );
}

export function openSettings({
  profileDir,
  host,
  alerts,
}: {
  profileDir: string;
  host: Host;
  alerts: Notices;
}): Settings {
  const file = join(profileDir, 'settings.json');
  repairIfDamaged(file, alerts);
  const store = host.openSettings(profileDir);
  return {
    section(name, schema) {
      let stored = Fields.catch({}).parse(store.get(name));
      let values = schema.parse(stored);
      return {
        get: () => values,
        update(changes) {
          const next = { ...stored, ...changes };
          store.set(name, next);
          keepLastGoodCopy(file);
          stored = next;
          values = schema.parse(next);
        },
      };
    },
  };
}
