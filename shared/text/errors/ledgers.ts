export const ledgersErrors = {
  badCursor: 'That is not a page of this list. Start again from the first page.',
  noExplorer: (network: string) => `${network} cannot be browsed.`,
  notFound: (network: string, kinds: string[]) =>
    `${network} has no such ${kinds.join(' or ')}, as far as its node knows. It may be very new, on another network, or something that this server cannot look up.`,
  badQuery: (network: string) =>
    `That is not a height, id, hash or address on ${network}. Check that all of it was copied.`,
  badServerAddress: 'A server’s address must begin with https:// or http://.',
  cannotAdd: 'No network can be added.',
  unknownNetwork: (networkId: string) => `Satchel knows no network named "${networkId}".`,
  noServer: (network: string) => `${network} needs a server’s address first. Give one under Settings.`,
  turnedOff: (network: string) => `${network} is turned off. You can turn it on under Settings.`,
  tooManyNetworks: (max: number) => `At most ${max} networks can be added.`,
  nameTaken: 'Another network has that name.',
  practiceHasNoServer: 'A practice network runs on this computer and has no server to set.',
  anvilNotStarted: 'The practice network could not be started on this computer.',
  anvilMissing:
    'The Ethereum practice network needs the program anvil, which was not installed with Satchel on this computer.',
  practiceHostSilent: 'Another Satchel runs the practice network, and does not answer.',
  practiceNotStarted: 'The practice network could not be started.',
  practiceStopped: 'The practice network has stopped.',
};
