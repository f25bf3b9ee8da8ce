import { formatDateTime } from '../format';

export const nxtText = {
  cost: ({ network, to, paid, fee }: { network: string; to?: string; paid?: string; fee: string }) =>
    `On ${network}, this pays ${paid ? `${paid} to ${to}, and ` : ''}a fee of ${fee}${to && !paid ? ` for a message to ${to}` : ''}.`,

  unverified: (ids: string[]) =>
    `Only the node’s word, not checked against a signature: the content of ${ids.slice(0, 5).join(', ')}${ids.length > 5 ? ` and ${ids.length - 5} more` : ''}.`,

  explorer: {
    expiresValue: formatDateTime,
  },
};
