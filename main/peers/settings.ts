import { z } from 'zod';
import { Visibility } from '../../shared/contract/peers';
import { MAX_NAME_LENGTH } from '../../shared/sharing-limits';
import type { Context } from '../context';
import { cleanLabel, inventName } from './devices/names';

const COLLECT_MS = 15_000;

const Stored = z.object({
  name: z.string().min(1).max(MAX_NAME_LENGTH).nullable().catch(null),
  visibility: Visibility.catch('everyone'),
  folder: z.string().min(1).nullable().catch(null),
});

export interface SharingSettings {
  name(): string;
  visibility(): Visibility;
  /** Where received files go unless the user picks another folder. */
  folder(): string;
  /** The folder of a `satchel receive` that is running. */
  collectingInto(): string | undefined;
  collect(into: string | undefined): void;
  update(changes: Partial<z.infer<typeof Stored>>): void;
}

export function openSharingSettings(context: Pick<Context, 'settings' | 'name' | 'host'>): SharingSettings {
  const section = context.settings.section('sharing', Stored);
  let nameForRun = context.name && cleanLabel(context.name);
  // A lease, so that a command that was killed does not leave the app saving into its folder.
  let collecting: { into: string; until: number } | undefined;
  const collectingInto = (): string | undefined =>
    collecting && collecting.until > performance.now() ? collecting.into : undefined;

  function storedName(): string {
    const stored = section.get().name;
    if (stored) return stored;
    const name = inventName();
    section.update({ name });
    return name;
  }

  return {
    name: () => nameForRun || storedName(),
    visibility: () => section.get().visibility,
    folder: () => collectingInto() ?? section.get().folder ?? context.host.downloadsDir,
    collectingInto,
    collect(into) {
      collecting = into === undefined ? undefined : { into, until: performance.now() + COLLECT_MS };
    },
    update(changes) {
      if (changes.name) nameForRun = undefined;
      section.update(changes);
    },
  };
}
