import { formatBytes } from '../format';

export const otherAppsText = {
  tstudio: {
    name: 'translationStudio',
    switch: 'Share with translationStudio and BTT Writer',
    about:
      'Pass translations to and from Android phones. Others on the network can read them on their way, so use a network that you trust.',
    whenVisible: 'A phone shows here only while one of these is open on it:',
    steps: [
      {
        goal: 'To get a translation from it:',
        path: 'Backup › Send to Friend',
        then: 'Then tap this computer’s name.',
      },
      {
        goal: 'To give it one:',
        path: 'Import › Import From Another Device',
        then: 'Send it from here, then tap this computer’s name.',
      },
    ],
    receivesOnly: 'BTT Writer 1.5.1 and later can only receive.',
    portTaken: 'Satchel cannot hear translationStudio phones',
    beaconPortTaken: (port: number) =>
      `Another program is using port ${port}, so phones that send will not show. Close it, then turn translationStudio off and on in Settings. You can still send to phones.`,
    errors: {
      projectsOnly:
        'translationStudio takes only translations. Send one from the Library, or one .tstudio file.',
      severalProjects:
        'That file holds several translations, and the phone takes one at a time. Import it, and send each from the Library.',
      textOnly:
        'The phone’s app cannot import notes, questions or words. Export them for BTT Writer on a computer instead.',
      unsafeId: 'This translation has an id that translationStudio cannot handle.',
      alreadyOffered: 'That translation is already waiting on the phone. Tap this computer’s name there.',
      notReceiving: 'The phone is not ready to receive. On it, open Import, then Import From Another Device.',
      tooLarge: (limit: number) =>
        `The translation is larger than ${formatBytes(limit)}, so it was not fetched.`,
    },
  },
  localsend: {
    name: 'LocalSend',
    switch: 'Share with LocalSend',
    about:
      'Send and receive files and text with the LocalSend app on Android, iPhone, Windows, Mac and Linux.',
    whenVisible: 'Open LocalSend on the other device, on the same network, and it shows here.',
    pin: 'PIN',
    pinHint: 'Senders must enter it. Leave it empty for none.',
    pinInvalid: 'Use only the letters A to Z, digits and hyphens.',
    port: 'Port',
    portHint: 'The same as in LocalSend, usually 53317.',
    portInvalid: 'Enter a number from 1024 to 65535.',
    saved: 'LocalSend settings saved',
    portTaken: 'LocalSend’s port is in use',
    listeningElsewhere: (port: number, instead: number) =>
      `Another program, probably LocalSend itself, is using port ${port}, so Satchel uses port ${instead}. Devices on networks that block discovery may not find it.`,
    discoveryPortTaken: (port: number) =>
      `Another program is using port ${port} for discovery, so LocalSend devices may take up to 20 seconds to show.`,
    errors: {
      pinNeeded: 'That device asks for a PIN. It is in LocalSend’s settings there.',
      pinWrong: 'That is not the device’s PIN.',
      pinLocked:
        'That device takes no more PINs from this computer, after three wrong ones. Restart LocalSend there.',
      busy: 'That device is busy with another transfer. Try again when it has finished.',
      refusedOffer: 'That device could not read the offer.',
      nothingToSend: 'There are only empty folders here, which LocalSend cannot carry.',
      wrongCertificate: 'The device at that address is not the one that was listed, so nothing was sent.',
    },
  },
};
