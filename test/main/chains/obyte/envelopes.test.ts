import { expect, onTestFinished, test } from 'vitest';
import { openChat } from '../../../../main/chains/obyte/chat/chat';
import { MAINNET } from '../../../../main/chains/obyte/networks';
import { tempDir } from '../../../support/core';
import { openInbox } from '../../../support/inbox';
import { testHub } from '../../../support/obyte/profiles';

async function device({ url }) {
  const { context, vault, box, close } = await openInbox(tempDir());
  onTestFinished(close);
  const received: [string, number | undefined][] = [];
  const carrier = {
    changed: () => undefined,
    receive: async (envelope, ageMs) => void received.push([String(envelope), ageMs]),
  };
  function open() {
    const uses = { network: MAINNET, vault, inbox: box, carrier, ownName: async () => 'Name' };
    const chat = openChat(context, { ...uses, url, listed: () => [url] } as never);
    onTestFinished(chat.close);
    return chat;
  }
  return { open, received };
}

test('an envelope that is fetched late comes with how long it lay at the hub', async () => {
  const hub = await testHub();
  const [ana, ben] = [await device(hub), await device(hub)];
  const chat = ana.open();
  const [address] = (await chat.newPairingCode()).split('#');
  chat.close();
  hub.now = () => Date.UTC(2030, 0, 1);
  await ben.open().sendEnvelope(address, Buffer.from('sealed'));
  hub.now = () => Date.UTC(2030, 0, 9);
  ana.open();
  await expect.poll(() => ana.received).toHaveLength(1);
  const [[envelope, ageMs]] = ana.received;
  expect([envelope, Math.round(ageMs! / 86_400_000)]).toEqual(['sealed', 8]);
});
