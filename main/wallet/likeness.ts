/** The part of an address that people compare: its first and last four characters, after any fixed prefix. */
export function likenessOf(address: string): string {
  const body = address.replace(/^(0x|[A-Z]+-)/, '').toLowerCase();
  return body.slice(0, 4) + body.slice(-4);
}
