import { app, protocol, session, type Session, type WebContents } from 'electron';
import { readRendererFile } from '../../host/renderer-files';

const SCHEME = 'app';

/** Where the window's page comes from. */
export interface PageSource {
  url: string;
  /** The beginnings of the other addresses that the window may load. */
  alsoAllowed: string[];
}

export const BUILT_PAGE: PageSource = { url: `${SCHEME}://satchel/`, alsoAllowed: [] };

/** Must run before the app is ready. */
export function registerPageScheme(): void {
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges: { standard: true, secure: true } }]);
}

/** The spell checker would download its dictionaries from a server that the user never chose. */
function stopSpellChecking(checked: Session): void {
  checked.setSpellCheckerLanguages([]);
  checked.setSpellCheckerEnabled(false);
}

/** A session in memory that can load the window's own files and nothing else. */
export function createPageSession(page: PageSource): Session {
  const pages = session.fromPartition('satchel');
  pages.protocol.handle(SCHEME, async ({ url }) => {
    const file = await readRendererFile(new URL(url).pathname);
    return file ? new Response(file.body, { headers: file.headers }) : new Response(null, { status: 404 });
  });
  const mayLoad = (url: string): boolean =>
    [page.url, ...page.alsoAllowed].some((start) => url.startsWith(start));
  pages.webRequest.onBeforeRequest(({ url }, answer) => answer({ cancel: !mayLoad(url) }));
  const isAllowed = (permission: string): boolean => permission === 'clipboard-sanitized-write';
  pages.setPermissionRequestHandler((_, permission, answer) => answer(isAllowed(permission)));
  pages.setPermissionCheckHandler((_, permission) => isAllowed(permission));
  stopSpellChecking(pages);
  app.on('session-created', stopSpellChecking);
  return pages;
}

/** Resolves once the page has its script, or has ended without it. */
export function whenPageIsServed(page: WebContents): Promise<void> {
  return new Promise((resolve) => {
    page.session.webRequest.onCompleted(({ url }) => url.endsWith('/main.js') && resolve());
    page.once('did-stop-loading', resolve);
  });
}
