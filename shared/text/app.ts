export const appText = {
  alerts: {
    count: (count: number) => (count === 0 ? 'Alerts' : `Alerts, ${count} waiting`),
  },
  desktop: {
    waiting: (count: number) => (count === 0 ? 'Satchel' : `Satchel: ${count} waiting`),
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
};
