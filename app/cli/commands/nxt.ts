import { basename } from 'node:path';
import type { Command } from 'commander';
import { describeUnverified } from '../../../main/chains/nxt/command/notices';
import { fs } from '../../../main/support/files';
import { AppError } from '../../../shared/errors';
import type { Cli } from '../cli';
import { askYesNo, readSecret } from '../terminal';

type Pair = [name: string, value: string];
type Reply = Record<string, unknown>;

interface Flags {
  network?: string;
  node?: string;
  yes?: boolean;
  out?: string;
  verify?: boolean;
}

const MAX_FILE_BYTES = 100_000;
const VERIFY_HINT = 'Add --verify to check it, which takes further requests.';
const SECRETS = new Set(['secretPhrase', 'sharedKey', 'adminPassword']);

/** The plain parameters that stand for the API's `file` upload. */
async function filePairs(path: string, given: Pair[]): Promise<Pair[]> {
  const status = await fs.promises.stat(path);
  if (!status.isFile() || status.size > MAX_FILE_BYTES)
    throw new AppError('too-large', 'No network of the family takes a file that large, or a folder.');
  const names = ['name', 'filename'].filter((name) => !given.some(([key]) => key === name));
  return [
    ['data', (await fs.promises.readFile(path)).toString('hex')],
    ['isText', 'false'],
    ...names.map((name): Pair => [name, basename(path)]),
  ];
}

async function readPairs(words: string[]): Promise<Pair[]> {
  const given = words.map((word): Pair => {
    const at = word.indexOf('=');
    // The word is not repeated, since it may be part of a passphrase.
    if (at < 1) throw new AppError('bad-input', 'Each parameter must be written as key=value.');
    return [word.slice(0, at), word.slice(at + 1)];
  });
  const pairs: Pair[] = [];
  for (const [name, value] of given) {
    if (name === 'file') pairs.unshift(...(await filePairs(value, given)));
    else pairs.push([name, value === '-' && SECRETS.has(name) ? await readSecret(name) : value]);
  }
  return pairs;
}

export function addNxtCommands(program: Command, cli: Cli): void {
  program
    .command('nxt')
    .description('any call of the Nxt API; whatever needs a key is done on this computer')
    .argument('<requestType>')
    .argument('[parameters...]', 'key=value; secretPhrase=- reads standard input, file=PATH reads a file')
    .option('--network <name>', 'practice-nxt, or nxt for a call that is offline or has --node')
    .option('--node <url>', 'ask this node, whether or not its network is turned on')
    .option('--verify', 'fail unless each file or message in the reply is the one that was signed')
    .option('--yes', 'pay without asking')
    .option('--out <file>', 'save what a download call returns')
    .action(async (requestType: string, words: string[], flags: Flags) => {
      const { network: networkId, node, yes, out, verify } = flags;
      if (out !== undefined && !requestType.startsWith('download'))
        throw new AppError('bad-input', '--out is for downloadTaggedData and downloadPrunableMessage.');
      const params = await readPairs(words);
      const { call } = await cli.connect();
      const answer = await call('nxt.call', { requestType, params, networkId, node, verify });
      const show = (reply: Reply): void => cli.print(reply, JSON.stringify(reply, null, 2));
      const { reply, spending, unverified } = answer;
      if (unverified.length > 0)
        cli.tell(`${describeUnverified(unverified)}${node === undefined ? '' : ` ${VERIFY_HINT}`}`);
      if (out !== undefined) await fs.promises.writeFile(out, Buffer.from(String(reply.data), 'hex'));
      if (
        !spending ||
        params.some(([name, value]) => name === 'broadcast' && value.toLowerCase() === 'false')
      )
        return show(reply);

      cli.tell(spending.cost);
      if (!yes && !(await askYesNo('Send it?')))
        throw new AppError('not-confirmed', 'Nothing was sent. Answer yes, or pass --yes.');
      // The id is told before sending: if the reply is lost, running the command again would sign, and pay, a
      // second time.
      cli.tell(
        `Sending transaction ${String(reply.transaction)}. If this fails, look it up before you try again.`,
      );
      await call('nxt.call', {
        requestType: 'broadcastTransaction',
        params: spending.broadcast,
        networkId,
        node,
      });
      show({ ...reply, broadcasted: true });
    });
}
