import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Client } from '../../../shared/contract/client';
import { tempDir } from '../core';
import { PASSWORD } from '../wallet';

type Call = Client['call'];

const each = <Item, Result>(items: Item[], read: (item: Item) => Promise<Result>) =>
  Promise.all(items.map(read));

async function readSettings(call: Call) {
  const { name, tag, visibility, folder } = await call('peers.self');
  return {
    self: { name, tag, visibility, folder },
    theme: (await call('app.info')).theme,
    vault: await call('vault.status'),
    localsend: await call('localsend.status'),
    phones: await call('phones.status'),
    relay: (await call('links.relay')).url,
    networks: (await call('networks.list')).map(({ id, name, on, endpoints, defaultEndpoints }) => ({
      id,
      name,
      on,
      endpoints: String(endpoints) === String(defaultEndpoints) ? 'default' : endpoints,
    })),
  };
}

async function readLibrary(call: Call) {
  const waiting = (await call('alerts.list')).filter(({ kind }) => kind === 'library-merge');
  return {
    projects: await each(await call('library.list'), async (project) => ({
      project,
      text: await call('library.read', { id: project.id }),
      history: await call('library.history', { id: project.id }),
      conflict: await call('library.conflict', { id: project.id, at: 0 }),
      stamps: await call('stamps.check', { subject: { kind: 'project', id: project.id } }),
    })),
    waitingImports: await each(waiting, ({ subject }) => call('library.preview', { pendingId: subject })),
    removedProjects: await call('library.removed'),
    files: await each((await call('library.files', {})).files, async (file) => ({
      file,
      stamps: await call('stamps.check', { subject: { kind: 'file', id: file.path } }),
    })),
    works: await each(await call('library.works'), async (work) => ({
      work,
      status: await call('library.checkWork', work),
    })),
  };
}

async function readWallets(call: Call) {
  const networks = (await call('networks.list')).filter(
    ({ on, capabilities }) => on && capabilities.includes('wallet'),
  );
  return each(networks, async ({ id: networkId, capabilities }) => ({
    networkId,
    contacts: await call('wallet.contacts', { networkId }),
    posts: capabilities.includes('posts') ? await call('posts.own', { networkId }) : [],
    accounts: await each(await call('wallet.accounts', { networkId }), async ({ checkedAt, ...account }) => {
      const { items } = await call('wallet.history', { accountId: account.id });
      const paymentIds = items.flatMap(({ paymentId }) => paymentId ?? []);
      return {
        account: { ...account, wasChecked: checkedAt !== null },
        history: items,
        payments: await each(paymentIds, (paymentId) => call('payments.get', { paymentId })),
      };
    }),
  }));
}

async function readInbox(call: Call) {
  async function fileOf(messageId: string) {
    const path = join(tempDir(), 'saved');
    await call('inbox.saveFile', { messageId, path });
    return readFileSync(path, 'utf8');
  }
  const { conversations } = await call('inbox.conversations', {});
  // Their order by time is a matter of chance among those of one second.
  conversations.sort((one, other) => one.id.localeCompare(other.id));
  return each(conversations, async (conversation) => {
    const { messages } = await call('inbox.messages', { conversationId: conversation.id });
    const withFiles = messages.filter(({ file }) => file);
    return { conversation, messages, files: await each(withFiles, ({ id }) => fileOf(id)) };
  });
}

async function readSecrets(call: Call) {
  const accounts = await call('wallet.accounts', { networkId: 'practice-nxt' });
  return {
    words: await call('vault.revealWords', { password: PASSWORD }),
    passphrases: await each(accounts, ({ id }) =>
      call('wallet.revealSecret', { accountId: id, password: PASSWORD }),
    ),
  };
}

/** All that an unlocked profile answers about what it stores, by subject. It uses only calls of the first release. */
export async function readProfile({ call }: { call: Call }) {
  return {
    settings: await readSettings(call),
    secrets: await readSecrets(call),
    // Devices of other tests come and go on the loopback.
    devices: (await call('peers.list')).filter(({ known }) => known),
    transfers: await call('transfers.list'),
    ...(await readLibrary(call)),
    wallets: await readWallets(call),
    links: await each(await call('links.list'), async (link) => ({
      link,
      routes: await call('links.routes', { linkId: link.id }),
    })),
    requests: (await call('requests.list', {})).requests,
    inbox: await readInbox(call),
  };
}

export type Holdings = Awaited<ReturnType<typeof readProfile>>;
