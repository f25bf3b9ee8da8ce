import { formatBytes, formatWhen } from '../format';

export const catalogueText = {
  filterBy: { tag: 'Tag', channel: 'Channel', account: 'Publisher' },

  row: (size: number, keptUntil: number) =>
    `${formatBytes(size)} · ${keptUntil > Date.now() ? `Kept until ${formatWhen(keptUntil)} at least` : 'May expire at any time'}`,
};
