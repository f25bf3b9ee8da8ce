const MAX_NAMED = 5;

// What `satchel nxt` says beside a reply. Scripts may read it, so it is English, like the API.

/** The amounts are formatted. `paid` is absent where only the fee is spent. */
export function describeCost({
  network,
  to,
  paid,
  fee,
}: {
  network: string;
  to?: string;
  paid?: string;
  fee: string;
}): string {
  if (paid) return `On ${network}, this pays ${paid} to ${to}, and a fee of ${fee}.`;
  return `On ${network}, this pays a fee of ${fee}${to ? ` for a message to ${to}` : ''}.`;
}

export function describeUnverified(ids: string[]): string {
  const more = ids.length > MAX_NAMED ? ` and ${ids.length - MAX_NAMED} more` : '';
  return `Only the node’s word, not checked against a signature: the content of ${ids.slice(0, MAX_NAMED).join(', ')}${more}.`;
}
