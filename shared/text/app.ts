export const appText = {
  damagedSettings: {
    title: 'Your settings file was damaged',
    restored: (path: string) =>
      `Satchel went back to the last good copy. The damaged file is kept as ${path}.`,
    reset: (path: string) =>
      `There was no good copy, so Satchel uses its defaults. The damaged file is kept as ${path}.`,
  },
};
