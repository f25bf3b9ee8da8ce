import type { Client } from '../../../shared/contract/client';

/** Turns Obyte on with that hub and trusts its witnesses, as a user of a private network would. Gives the first account. */
export async function joinHub(call: Client['call'], hub: { url: string }, networkId = 'obyte') {
  await call('networks.setEndpoints', { networkId, endpoints: [hub.url] });
  await call('networks.turn', { networkId, on: true });
  const refused = await call('wallet.refresh', { networkId }).catch((error) => error);
  if (refused.code !== 'witnesses-changed')
    throw new Error(`The hub's witnesses were not questioned: ${refused.message}`);
  const { subject } = (await call('alerts.list')).find(({ kind }) => kind === 'ledger-question');
  await call('posts.answer', { subject, accept: true });
  return (await call('wallet.refresh', { networkId }))[0];
}
