/** Nothing if it is no URL. The oldest Node that Satchel runs on has no `URL.canParse`. */
export function parseUrl(text: string): URL | undefined {
  try {
    return new URL(text);
  } catch {
    return undefined;
  }
}
