import type { ExplorerTarget } from '../../../../shared/contract/explorer';
import { errorCode } from '../../../../shared/errors';
import { msg } from '../../../../shared/messages/message';
import { readNumberCursor } from '../../../ledgers/explorer/cursor';
import type { Explorer } from '../../../ledgers/explorer/explorer';
import type { Block } from '../client/calls';
import type { Client } from '../client/client';
import {
  fetchPublicKey,
  fetchTransaction,
  nodeLying,
  unlessAbsent,
  type CheckedTransaction,
} from '../client/verified';
import { formatAddress, parseAddress, parseId, requireAddress } from '../codec/address';
import { checkBlock, encodeBlock } from '../codec/block';
import { fromHex, hash, idOf, toHex } from '../codec/bytes';
import {
  contentsOf,
  factsOf,
  isReported,
  money,
  payloadChecks,
  signatureChecks,
  statusOf,
  summarise,
  summariseBlock,
  verdictsOf,
} from './views';

const LATEST_OF_ADDRESS = 20;
/** Ids are random 64-bit numbers, so one this small is a height. */
const MAX_HEIGHT = 2n ** 31n - 1n;

export function createExplorer(client: Client): Explorer {
  const { network } = client;

  async function findBlock(id: string): Promise<Block | undefined> {
    const number = id.length === 64 ? idOf(fromHex(id)) : BigInt(id);
    const which = number <= MAX_HEIGHT ? { height: Number(number) } : { block: String(number) };
    try {
      return await client.call('getBlock', { ...which, includeTransactions: true }, (block) => {
        if (![String(block.height), block.block].includes(String(number)))
          throw nodeLying(msg('nxt.notGenuine.block'));
        return id.length === 64 && toHex(hash(encodeBlock(block))) !== id ? undefined : block;
      });
    } catch (error) {
      // A height beyond the chain is a bad parameter to a node.
      if (errorCode(error) === 'not-found' || errorCode(error) === 'bad-parameter') return undefined;
      throw error;
    }
  }

  /** Where every node lies, the page still opens, to say so. */
  async function findTransaction(id: string): Promise<CheckedTransaction | undefined> {
    try {
      return await fetchTransaction(client, id, { includePhasingResult: true });
    } catch (error) {
      if (errorCode(error) !== 'node-lying') throw error;
      const reported = await client.call(
        'getTransaction',
        id.length === 64 ? { fullHash: id } : { transaction: id },
      );
      return { verdict: 'forged', reported };
    }
  }

  return {
    blockName: 'block',

    interpret(query) {
      const [account, id] = [parseAddress(query, network), parseId(query)];
      const either = (name: string): ExplorerTarget[] => [
        { kind: 'transaction', id: name },
        { kind: 'block', id: name },
      ];
      if (account) return [{ kind: 'address', id: formatAddress(account, network) }];
      if (/^[0-9a-f]{64}$/i.test(query)) return either(query.toLowerCase());
      if (id === undefined) return [];
      return id <= MAX_HEIGHT
        ? [{ kind: 'block', id: String(id) }]
        : [...either(String(id)), { kind: 'address', id: String(id) }];
    },

    async latest({ cursor, limit }) {
      // The cursor is a height, so that a page does not shift as blocks arrive.
      const from = readNumberCursor(cursor);
      const top = from === undefined ? 0 : (await client.call('getBlockchainStatus', {})).numberOfBlocks - 1;
      const firstIndex = Math.max(top - (from ?? 0), 0);
      const reply = await client.call('getBlocks', { firstIndex, lastIndex: firstIndex + limit - 1 });
      const blocks = reply.blocks.filter(({ height }) => height <= (from ?? Infinity)).slice(0, limit);
      const lowest = blocks.at(-1)?.height;
      return {
        blocks: blocks.map((block) => summariseBlock(block, network)),
        next: lowest ? String(lowest - 1) : null,
      };
    },

    async block(id, { cursor, limit }) {
      const block = await findBlock(id);
      if (!block) return undefined;
      const [start, all, verdict] = [
        readNumberCursor(cursor) ?? 0,
        block.transactions.filter(isReported),
        checkBlock(block),
      ];
      const page = all.slice(start, start + limit);
      const isForged = (await verdictsOf(page, network)).includes('forged');
      const payload = verdict === 'unknown' ? [] : await payloadChecks(block, network);
      return {
        ...summariseBlock(block, network),
        parentIds: block.previousBlock ? [block.previousBlock] : [],
        transactions: page.map((reported) => summarise(reported, network)),
        next: start + limit < all.length ? String(start + limit) : null,
        facts: [
          {
            label: msg('nxt.explorer.maker'),
            value: { kind: 'address', id: formatAddress(BigInt(block.generator), network) },
          },
          { label: msg('nxt.explorer.totalAmount'), value: money(block.totalAmountNQT, network) },
          { label: msg('nxt.explorer.totalFees'), value: money(block.totalFeeNQT, network) },
        ],
        checks: [
          ...signatureChecks([verdict]),
          ...(isForged ? [{ what: 'data' as const, passed: false }] : payload),
        ],
      };
    },

    async transaction(id) {
      const fetched = await findTransaction(id);
      if (!fetched) return undefined;
      const { reported, transaction, verdict } = fetched;
      const contents = transaction ? contentsOf(transaction) : [];
      const showsData = contents.some(({ content }) => content !== '');
      return {
        ...summarise(reported, network),
        status: statusOf(reported),
        blockId: reported.block ? String(reported.height) : null,
        confirmations: reported.confirmations === undefined ? null : reported.confirmations + 1,
        fee: money(reported.feeNQT, network),
        contents,
        facts: factsOf(fetched, network),
        checks: [
          ...signatureChecks([verdict]),
          ...(showsData ? [{ what: 'data' as const, passed: true }] : []),
        ],
      };
    },

    async address(given) {
      const number = parseId(given);
      const id = number ?? requireAddress(given, network);
      const account = String(id);
      const state = await unlessAbsent(client.call('getAccount', { account }));
      // Any number could be an unused account's, and is far more likely the id of a payment that was never made.
      if (number !== undefined && !state) return undefined;
      const publicKey = state?.publicKey ? await fetchPublicKey(client, id) : undefined;
      const history = await client.call('getBlockchainTransactions', {
        account,
        firstIndex: 0,
        lastIndex: LATEST_OF_ADDRESS - 1,
      });
      const latest = history.transactions.filter((entry) => entry !== null).slice(0, LATEST_OF_ADDRESS);
      return {
        address: formatAddress(id, network),
        balances: [money(state?.balanceNQT ?? '0', network)],
        transactions: latest.map((reported) => summarise(reported, network)),
        facts: [
          {
            label: msg('nxt.explorer.spendable'),
            value: money(state?.unconfirmedBalanceNQT ?? '0', network),
          },
          { label: msg('nxt.explorer.accountNumber'), value: account },
          ...(publicKey ? [{ label: msg('nxt.explorer.publicKey'), value: toHex(publicKey) }] : []),
        ],
        checks: signatureChecks(await verdictsOf(latest, network)),
      };
    },
  };
}
