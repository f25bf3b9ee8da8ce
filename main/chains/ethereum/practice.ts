import { setTimeout as sleep } from 'node:timers/promises';
import { encodeFunctionData, getAddress, numberToHex, parseAbi, parseEther } from 'viem';
import { z } from 'zod';
import { AppError } from '../../../shared/errors';
import { msg } from '../../../shared/messages/message';
import type { HttpClient } from '../../support/network/http-client';
import { startAnvil } from '../practice/anvil';
import practiceToken from '../practice/practice-token.json';
import { sharePractice, type SharedPractice } from '../practice/share';
import { PRACTICE_TOKEN, type Chain } from './chains';
import { Hash, type EthereumNode } from './rpc/node';
import { unlessRefused } from './rpc/node-errors';
import { createRpc } from './rpc/rpc';

const FAUCET_COIN = parseEther('10');
const FAUCET_TOKENS = parseEther('1000');
const FAUCET_WAIT_MS = 30_000;

export function sharePracticeChain(http: HttpClient, chain: Chain, dir: string): SharedPractice {
  return sharePractice({
    dir,
    async serve() {
      const anvil = await startAnvil({ dir, chainId: chain.chainId });
      try {
        const rpc = createRpc({ http, chain, urls: () => Promise.resolve([anvil.url]) });
        await rpc.ask('anvil_setCode', [PRACTICE_TOKEN, practiceToken.code], z.unknown());
        return anvil;
      } catch (error) {
        await anvil.close();
        throw error;
      }
    },
  });
}

/** Real transactions from anvil's own account, so that they show in the history like any other. */
export async function fundFromFaucet(node: EthereumNode, address: string): Promise<void> {
  const [from] = await node.rpc('eth_accounts', [], z.array(z.string()));
  const abi = parseAbi(['function mint(address to, uint256 value)']);
  const data = encodeFunctionData({ abi, args: [getAddress(address), FAUCET_TOKENS] });
  const giveUp = performance.now() + FAUCET_WAIT_MS;
  const waitABit = (): Promise<void> => {
    if (performance.now() > giveUp) throw new AppError('faucet-failed', msg('ethereum.error.noPlayMoney'));
    return sleep(20);
  };
  for (const gift of [
    { to: address, value: numberToHex(FAUCET_COIN) },
    { to: PRACTICE_TOKEN, data },
  ]) {
    // Two profiles that pour at once are given the same nonce, and one of them is refused.
    let hash;
    while (!(hash = await unlessRefused(node.rpc('eth_sendTransaction', [{ from, ...gift }], Hash))))
      await waitABit();
    while (!(await node.receipt(hash))) await waitABit();
  }
}
