import { isolate } from '../format';

export const nearbyText = {
  diagnosis: {
    always: [
      'The devices are on different networks, or Satchel is closed or hidden on the other one.',
      'The network drops announcements, as guest and hotel Wi-Fi often does. Adding by address still works.',
      'A firewall or a VPN blocks the local network. Allow Satchel, or the ports below.',
    ],
    portList: (port: number, [first, last]: [number, number]) =>
      `TCP ${port} for offers, TCP ${first}–${last} for downloads, UDP 5353 for discovery`,
  },
  transfers: {
    title: 'Transfers',
    clear: 'Clear history',
    to: (name: string) => `To ${isolate(name)}`,
    from: (name: string) => `From ${isolate(name)}`,
    states: {
      preparing: 'Preparing',
      waiting: 'Waiting for an answer',
      interrupted: 'Paused',
      declined: 'Declined',
      cancelled: 'Cancelled',
      failed: 'Failed',
    },
    active: { in: 'Receiving', out: 'Sending' },
    done: { in: 'Received', out: 'Sent' },
    goesOn: 'It goes on by itself when the device is back.',
    progress: 'Progress',
    review: 'Review',
    retry: 'Retry',
    remove: 'Remove from the list',
    copy: 'Copy',
    openLibrary: 'Open in Library',
    enterPin: 'Enter PIN',
    pinTitle: 'Enter the device’s PIN',
    pin: 'PIN',
  },
};
