export const vaultText = {
  damagedAlert: {
    title: 'Your wallet’s file is damaged',
    detail: 'Nothing has been deleted. Open this to recover the wallet.',
  },
  setAside: {
    title: 'The earlier wallet was set aside',
    detail: (folder: string) => `Its keys and records are kept in ${folder}.`,
  },
};
