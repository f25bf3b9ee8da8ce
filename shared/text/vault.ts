import { formatDuration } from '../format';
import { MIN_PASSWORD_LENGTH } from '../passwords';

export const vaultText = {
  damagedAlert: {
    title: 'Your wallet’s file is damaged',
    detail: 'Nothing has been deleted. Open this to recover the wallet.',
  },
  password: {
    hint: `At least ${MIN_PASSWORD_LENGTH} characters. A few unrelated words are strong and easy to remember.`,
    tooShort: `A password needs at least ${MIN_PASSWORD_LENGTH} characters.`,
  },
  settings: {
    after: (minutes: number) =>
      minutes === 0 ? 'Only when Satchel closes' : `After ${formatDuration(minutes * 60)} unused`,
    closed: {
      absent: { title: 'No wallet yet', detail: 'Sharing files needs none.', open: 'Set up' },
      locked: {
        title: 'Locked',
        detail: 'Unlock it to back it up or to change its password.',
        open: 'Unlock',
      },
      damaged: {
        title: 'The wallet’s file is damaged',
        detail: 'Nothing has been deleted.',
        open: 'Recover',
      },
    },
  },
};
