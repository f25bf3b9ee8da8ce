import { formatDateTime, isolate } from '../format';

export const stampsText = {
  memo: (title: string) => `Stamp of ${isolate(title)}`,
  onlyFingerprint:
    'Only a fingerprint of the content becomes public, with your address and the date. The text and its name do not.',
  stamp: 'Stamp',
  dialogTitle: (title: string) => `Stamp ${title}`,
  explanation:
    'A stamp proves that exactly this content existed today. Its receipt goes along when you send the work, and the receiver’s Satchel checks it.',
  network: 'Network',
  noNetwork: 'No network that can hold stamps is turned on. Turn one on under Settings.',
  openSettings: 'Open Settings',
  next: 'Review the fee',
  lookUp: 'Look it up',
  checkAgain: 'Check again',
  on: (network: string) => `On ${network}.`,
  practice: 'Practice: it counts on this computer only.',
  test: 'A test network, which may be reset.',
  ownAddress: (address: string) => `${address} (your own address)`,
  states: {
    unchanged: (time: number, address: string) =>
      `Unchanged since ${formatDateTime(time)}, stamped by ${address}.`,
    'changed-here': (time: number, address: string) =>
      `Changed here since it was stamped on ${formatDateTime(time)} by ${address}.`,
    mismatch: (time: number, address: string) =>
      `Does not match its stamp: ${address} stamped other content on ${formatDateTime(time)}.`,
  },
  unproven: {
    forged: 'Does not match: the receipt names a stamp of something else. It proves nothing.',
    'not-found': 'Your server knows no such stamp. It may be very new, or the receipt is false.',
    waiting: 'The stamp is waiting for the network to confirm it.',
    'network-off': 'It has a stamp receipt. Turn its network on under Settings to check it.',
    unreachable: 'It has a stamp receipt, but the server could not be asked about it.',
    'unknown-network': 'It has a receipt from a network whose stamps Satchel cannot check.',
  },
};
