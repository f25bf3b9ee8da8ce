import { z } from 'zod';
import { LANGUAGE_TAGS } from '../messages/load-language';
import { call, FilePath, Id, nothing } from './define';

export const Theme = z.enum(['system', 'light', 'dark']);
export type Theme = z.infer<typeof Theme>;

export const LanguageTag = z.enum(LANGUAGE_TAGS);

export const Route = z.object({
  screen: z.enum(['nearby', 'library', 'wallet', 'links', 'inbox', 'ledger', 'settings']),
  params: z.record(z.string(), z.string()).optional(),
});
export type Route = z.infer<typeof Route>;

export const PickRequest = z.object({
  kind: z.enum(['files', 'file', 'folder']),
  extensions: z.array(z.string().max(16)).max(16).optional(),
});
export type PickRequest = z.infer<typeof PickRequest>;

export const appCalls = {
  'app.info': call(
    nothing,
    z.object({
      version: z.string(),
      profileDir: z.string(),
      theme: Theme,
      language: LanguageTag,
      interfaces: z.array(z.string()),
      protocols: z.array(z.string()),
    }),
  ),
  'app.setTheme': call(z.object({ theme: Theme }), nothing),
  /** The window's language. A command is always answered in English. */
  'app.setLanguage': call(z.object({ language: LanguageTag }), nothing),
  'app.pickPaths': call(PickRequest, z.array(FilePath)),
  'app.pickSavePath': call(z.object({ name: z.string().min(1).max(255) }), FilePath.nullable()),
  'app.reveal': call(z.object({ path: FilePath }), nothing),
  /** A link or a file from outside. It only ever raises an alert. */
  'app.open': call(z.object({ target: z.string().min(1).max(16_384) }), nothing),
  'app.show': call(nothing, z.object({ url: z.string().optional() })),
  'app.exportLog': call(z.object({ path: FilePath }), nothing),
};

export const appEvents = {
  'app.changed': nothing,
  /** A menu, the tray or a notification asks the window to go somewhere. */
  'app.navigate': z.union([Route, z.object({ alertId: Id.nullable() })]),
};
