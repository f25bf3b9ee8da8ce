import { formatCount } from '../../format';

/** An entry that is no whole sentence is a name, or a part that goes into another message. */
export const creditsErrors = {
  badEndpoint:
    'Give a Credits node as HOST:PORT, usually port 9090, or a gateway as an address that begins with https:// or http://.',
  offsetTooFar: (offset: number) => `The offset ${offset} goes past the chain’s first block.`,
  oneBlock: (height: number | undefined) => `block ${height}`,
  blockRange: (first: number | undefined, last: number | undefined) => `blocks ${first} to ${last}`,
  gatewayCannotRead: (blocks: string) =>
    `The Credits gateway could not read ${blocks}: that goes past the chain’s end, or its node is down.`,
  rangeTooLarge: (megabytes: number) => `Those blocks come to over ${megabytes} MB. Ask for fewer.`,
  otherBlocks: 'it holds other blocks than were asked for',
  expectedAmount: 'expected a decimal amount',
  expectedBase58: 'expected base58',
  noGateway: 'There is no Credits gateway at that address.',
  gatewayFailed: (status: number) => `The Credits gateway failed to answer (HTTP status ${status}).`,
  notABlockList: 'it is cut short, or is no list of blocks',
  extraBlocks: 'it holds more blocks than were asked for',
  badBlockField: 'A block from the Credits gateway has a bad field',
  heightOnly:
    'A Credits gateway only shows a block by its height. Search for a height, or add a node (HOST:PORT) under Settings.',
  hashNotRecent: (searched: number) =>
    `None of the latest ${searched} blocks has that hash, and Credits finds an older block only by its height.`,
  badReply: (reason: string) => `The Credits server’s reply cannot be read: ${reason}.`,
  replyTooLarge: (megabytes: number) =>
    `The Credits server’s reply is, or claims to be, over the limit of ${megabytes} MB or half a million values.`,
  notANode: (status: number) => `That address does not answer as a Credits node (HTTP status ${status}).`,
  noBlocks: 'The Credits node has no blocks yet.',
  tooManyBlocks: (max: number) => `Ask for at most ${formatCount(max)} blocks at a time.`,
  negativeLength: 'it names a negative length',
  unknownThriftType: 'it holds a type that Thrift does not have',
  notThrift: 'it is not Thrift, so this may be the wrong port',
  notThriftJson: 'it is not a whole Thrift message in JSON',
  tooLong: 'too long',
  methodMissing: (method: string) => `This Credits node does not offer ${method}.`,
  otherQuestion: 'it answers another question',
  nodeFailed: (method: string) => `The Credits node failed while answering ${method}.`,
  noResult: 'it holds no result',
  nodeBusy: 'The Credits node is busy. Try again shortly.',
  nodeRefused: (method: string) => `The Credits node refused ${method}. Try another node.`,
  badReplyField: (method: string) => `The Credits node’s reply to ${method} has a bad field`,
  cutShort: 'it was cut short',
  stopped: 'The request to the Credits server was stopped.',
  timedOut: (seconds: number) => `The Credits server did not answer within ${seconds} seconds.`,
  unreachable: 'The Credits server cannot be reached at that address.',
};
