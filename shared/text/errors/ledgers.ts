export const ledgersErrors = {
  notFound: (network: string, kinds: string[]) =>
    `${network} has no such ${kinds.join(' or ')}, as far as its node knows. It may be very new, on another network, or something that this server cannot look up.`,
};
