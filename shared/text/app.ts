import { formatDateTime, isolate } from '../format';

export const appText = {
  name: 'Satchel',
  screens: {
    nearby: 'Nearby',
    library: 'Library',
    wallet: 'Wallet',
    links: 'Links',
    inbox: 'Inbox',
    ledger: 'Ledger',
    settings: 'Settings',
  },
  navigation: 'Main',
  crashed: {
    title: 'This part of Satchel stopped working',
    detail: 'Nothing you stored is affected.',
  },
  notLoaded: 'Close Satchel and open it again.',
  alerts: {
    title: 'Alerts',
    count: (count: number) => (count === 0 ? 'Alerts' : `Alerts, ${count} waiting`),
    none: 'Nothing is waiting for you',
    noneDetail: 'Offers from nearby devices and payment requests appear here.',
    review: 'Review',
    later: 'Later',
    dismiss: 'Dismiss',
    new: 'New alert',
  },
  appearance: {
    title: 'Appearance',
    theme: 'Theme',
    themes: { system: 'Same as this computer', light: 'Light', dark: 'Dark' },
  },
  about: {
    title: 'About',
    version: 'Version',
    profile: 'Your data is in',
    log: 'Log',
    logDetail:
      'A record of what went wrong, for someone who helps you. It holds no passwords, keys or recovery words.',
    exportLog: 'Export log',
    logFile: 'satchel-log.txt',
  },
  browser: {
    notInvited: 'This address has been used already, or is not complete. Run satchel again for a new one.',
    closed: 'Satchel is not running',
    closedDetail: 'Start it again, and open the address that it gives you.',
  },
  desktop: {
    cannotStart: 'Satchel cannot start',
    partlyStarted: 'A part of Satchel could not start',
    cannotOpen: 'Satchel cannot open that',
    show: 'Open Satchel',
    quit: 'Quit Satchel',
    waiting: (count: number) => (count === 0 ? 'Satchel' : `Satchel: ${count} waiting`),
    menus: { file: '&File', go: '&Go', view: '&View' },
    openFile: 'Open a Translation…',
    lock: 'Lock Wallet',
    quitAnyway: 'Quit anyway',
    quitWarnings: {
      transfer: {
        message: 'A transfer is still going on',
        detail: 'If you quit now it stops. A transfer with another Satchel goes on when both are open again.',
        stay: 'Keep going',
      },
      edit: {
        message: 'Your text is not saved yet',
        detail:
          'You were resolving a conflict in the Library. If you quit now, what you typed there is lost.',
        stay: 'Keep editing',
      },
    },
  },
  wrongClock: (name: string, ours: number, theirs: number) => ({
    title: 'This computer’s clock may be wrong',
    detail: `It said ${formatDateTime(ours)} when ${isolate(name)} said ${formatDateTime(theirs)}. Check the date, time and time zone, or dates will show wrongly.`,
  }),
  damagedSettings: {
    title: 'Your settings file was damaged',
    restored: (path: string) =>
      `Satchel went back to the last good copy. The damaged file is kept as ${path}.`,
    reset: (path: string) =>
      `There was no good copy, so Satchel uses its defaults. The damaged file is kept as ${path}.`,
  },
};
