import { homedir } from 'node:os';

const RULES: [pattern: RegExp, replacement: string][] = [
  [/-----BEGIN [^-]+-----[\s\S]*?(-----END [^-]+-----|$)/g, '[key]'],
  // Node addresses often carry an API key in their user, path or query.
  [/\b(https?|wss?):\/\/(?:[^\s/@]*@)?([^\s/?#]+)\S*/g, '$1://$2'],
  [/\b(password|passphrase|secret\w*|token|words)(["']?\s*[=:]\s*)("[^"]*"|\S+)/gi, '$1$2[hidden]'],
  [/\b(?:[a-z]{3,8} ){11,}[a-z]{3,8}\b/g, '[words]'],
  [/(?:0x)?[0-9a-f]{32,}/gi, '[hex]'],
  [/[A-Za-z0-9+=]{40,}/g, '[data]'],
];

/** A second line of defence: no caller should log a secret in the first place. */
export function redact(line: string): string {
  const text = RULES.reduce((text, [pattern, replacement]) => text.replace(pattern, replacement), line);
  return homedir().length > 1 ? text.replaceAll(homedir(), '~') : text;
}
