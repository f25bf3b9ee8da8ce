import type { Command } from 'commander';
import type { Client } from '../../../shared/contract/client';
import { AppError } from '../../../shared/errors';
import type { Cli } from '../cli';

type Value = string | number | boolean;
type Readers = Record<string, (text: string, key: string) => Value>;

function wholeNumber(text: string, key: string): number {
  if (/^\d{1,15}$/.test(text)) return Number(text);
  throw new AppError('bad-input', `${key} must be a whole number of at most 15 digits, and not negative.`);
}

function flag(text: string, key: string): boolean {
  if (/^(true|false|1|0)$/i.test(text)) return /^(true|1)$/i.test(text);
  throw new AppError('bad-input', `${key} must be true or false.`);
}

const plain = (text: string): string => text;

const POOL_LIST_KEYS: Readers = { offset: wholeNumber, limit: wholeNumber };
const GET_BLOCKS_KEYS: Readers = {
  BeginSequence: wholeNumber,
  EndSequence: wholeNumber,
  Transactions: flag,
  ConsensusInfo: flag,
  ContractsApproval: flag,
  Signatures: flag,
  Hashes: flag,
  NetworkAlias: plain,
  NetworkIp: plain,
  NetworkPort: plain,
};

/** Keys ignore case, as they do on a gateway. */
function readPairs(pairs: string[], readers: Readers): Record<string, Value> {
  const entries = pairs.map((pair): [string, Value] => {
    const [, given = '', text = ''] = /^([^=]*)=(.*)$/s.exec(pair) ?? [];
    const known = Object.entries(readers).find(([key]) => key.toLowerCase() === given.toLowerCase());
    if (known) return [known[0], known[1](text, known[0])];
    const keys = Object.keys(readers).join(', ');
    throw new AppError(
      'bad-input',
      `"${pair.slice(0, 40)}" is not key=value with one of these keys: ${keys}.`,
    );
  });
  return Object.fromEntries(entries);
}

interface Result {
  blocks: { sequence: number; hash: string | null; time: number | null }[];
  missingFrom?: number | null;
}

function readRequest(name: string, pairs: string[], node: string): (call: Client['call']) => Promise<Result> {
  if (name.toLowerCase() === 'poollistget') {
    const input = { ...readPairs(pairs, POOL_LIST_KEYS), node };
    return (call) => call('credits.poolList', input);
  }
  if (name.toLowerCase() === 'getblocks') {
    const input = { ...readPairs(pairs, GET_BLOCKS_KEYS), node };
    return (call) => call('credits.getBlocks', input);
  }
  throw new AppError('bad-input', 'The call must be PoolListGet or GetBlocks.');
}

function describeBlock({ sequence, hash, time }: Result['blocks'][number]): string {
  return [sequence, time === null ? '-' : new Date(time).toISOString(), hash || '-'].join('  ');
}

export function addCreditsCommands(program: Command, cli: Cli): void {
  program
    .command('credits')
    .description('read blocks from a Credits node or gateway')
    .argument('<call>', 'PoolListGet or GetBlocks')
    .argument(
      '[key=value...]',
      `${Object.keys(POOL_LIST_KEYS).join(', ')}; or ${Object.keys(GET_BLOCKS_KEYS).join(', ')}`,
    )
    .requiredOption('--node <HOST:PORT|URL>', 'the server to ask')
    .action(async (name: string, pairs: string[], { node }: { node: string }) => {
      const request = readRequest(name, pairs, node);
      const result = await request((await cli.connect()).call);
      if (typeof result.missingFrom === 'number')
        cli.tell(
          `The gateway stopped before block ${result.missingFrom}: that is past the chain’s end, or its node is down.`,
        );
      cli.print(result, result.blocks.map(describeBlock).join('\n'));
    });
}
