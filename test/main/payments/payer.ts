import { randomBytes } from 'node:crypto';
import { encodeFunctionData, getAddress, parseAbi, parseEther } from 'viem';
import { afterAll, beforeAll, beforeEach, expect, onTestFinished } from 'vitest';
import { createPlainHost } from '../../../app/host/plain-host';
import { createEthereum } from '../../../main/chains/ethereum/feature';
import { createLedgers } from '../../../main/ledgers/feature';
import { startAnvil } from '../../../main/chains/practice/anvil';
import token from '../../../main/chains/practice/practice-token.json';
import { openContext } from '../../../main/open-context';
import { createPayments } from '../../../main/payments/feature';
import { createVault } from '../../../main/vault/feature';
import { createWallet } from '../../../main/wallet/feature';
import { startCore, tempDir, type TestCore } from '../../support/core';
import { anvilClient, startRelay } from '../../support/ethereum';
import { makeScratchDir } from '../../support/files';
import { giveWallet, PASSWORD, writeWallet } from '../../support/wallet';

export const networkId = 'ethereum';
export const BRD = '0x558EC3152e2eb2174905cd19AeA4e34A23DE9aD6';
export const DEPTH = 12;

export const someAddress = () => getAddress(`0x${randomBytes(20).toString('hex')}`);
export const ether = (amount: string) => String(parseEther(amount));
export const codesOf = (draft) => draft.notes.map(({ code }) => code);

/** One anvil for the file, standing in for mainnet: its chain id, and an ERC-20 at BRD's address. */
export function useMainnet({ keptStates }: { keptStates?: number } = {}) {
  const chain = { url: '' } as ReturnType<typeof anvilClient> & { url: string };
  const scratch = makeScratchDir();
  let stop;
  beforeAll(async () => {
    const anvil = await startAnvil({ dir: scratch.dir, chainId: 1, keptStates });
    stop = anvil.close;
    Object.assign(chain, anvilClient(anvil.url), { url: anvil.url });
    await chain.setCode({ address: BRD, bytecode: token.code });
  });
  beforeEach(() => chain.setAutomine(true));
  afterAll(async () => {
    await stop();
    scratch.remove();
  });

  async function fromOutside(transaction) {
    const [account] = await chain.getAddresses();
    const hash = await chain.sendTransaction({ account, chain: null, ...transaction });
    await expect.poll(() => chain.getTransactionReceipt({ hash })).toBeDefined();
    return hash;
  }

  const mint = (address, to, amount) =>
    fromOutside({
      to: address,
      data: encodeFunctionData({ abi: parseAbi(['function mint(address,uint256)']), args: [to, amount] }),
    });

  async function fund(address) {
    await chain.setBalance({ address, value: parseEther('10') });
    await mint(BRD, address, parseEther('100'));
  }

  const bury = () => chain.mine({ blocks: DEPTH, interval: 0 });

  function drive(core: TestCore) {
    const { call } = core;
    const draft = (order) => call('payments.draft', { networkId, amount: ether('1'), ...order });
    return {
      ...core,
      draft,
      pay: async (order) => call('payments.confirm', { draftId: (await draft(order)).id }),
      async reaches(payment, expected) {
        const look = async () => {
          await call('wallet.refresh', { networkId }).catch(() => undefined);
          return call('payments.get', { paymentId: payment.id });
        };
        await expect.poll(look).toMatchObject(expected);
        return look();
      },
    };
  }

  /** A core with 10 ETH and 100 BRD, whose node is a relay that a test can tamper with. */
  async function startPayer({ endpoints }: { endpoints?: string[] } = {}) {
    const relay = await startRelay(chain.url);
    onTestFinished(relay.close);
    const core = await startCore();
    const { words } = await giveWallet(core);
    await core.call('networks.setEndpoints', { networkId, endpoints: endpoints ?? [relay.url] });
    const [account] = await core.call('wallet.accounts', { networkId });
    await fund(account.address);
    await core.call('networks.turn', { networkId, on: true });
    async function restart({ unlock = true, meanwhile = async () => {} } = {}) {
      await core.close();
      await meanwhile();
      const again = await startCore({ profileDir: core.profileDir });
      if (unlock) await again.call('vault.unlock', { password: PASSWORD });
      return drive(again);
    }
    return { ...drive(core), relay, words, restart, account, address: account.address as `0x${string}` };
  }

  /** The payment path as other features hold it, with no contract in between. */
  async function openPath() {
    const profileDir = tempDir();
    await writeWallet(profileDir);
    const context = openContext({
      profileDir,
      practiceDir: profileDir,
      interfaces: ['lo'],
      protocols: [],
      host: createPlainHost(),
    });
    const vault = createVault(context);
    const ledgers = createLedgers(context, { vault });
    const wallet = createWallet(context, { vault, ledgers });
    const payments = createPayments(context, { vault, ledgers, wallet });
    createEthereum(context, { vault, ledgers });
    onTestFinished(async () => {
      context.scheduler.close();
      for (const feature of [ledgers, vault]) await feature.close?.();
      context.events.close();
      context.db.close();
    });
    await vault.handlers['vault.unlock']({ password: PASSWORD });
    await ledgers.handlers['networks.setEndpoints']({ networkId, endpoints: [chain.url] });
    await ledgers.handlers['networks.turn']({ networkId, on: true });
    const [{ address }] = await wallet.accounts.list(networkId);
    await fund(address);
    return {
      payments,
      ledgers,
      assets: wallet.assets,
      address,
      confirm: async ({ id }) => payments.handlers['payments.confirm']({ draftId: id }),
    };
  }

  return { chain, fromOutside, mint, bury, startPayer, openPath };
}
