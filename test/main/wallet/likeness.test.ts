import { expect, test } from 'vitest';
import { openDatabase } from '../../../main/storage/database';
import { migrations } from '../../../main/storage/migrations';
import { startCore } from '../../support/core';

// Stored rows hold these, so a network that changed its prefix would stop warning of the addresses known before.
test.each([
  ['ethereum', '0x9858EfFD232B4033E47d90003D41EC34EcaEda94', '9858da94'],
  ['nxt', 'NXT-XK4R-7VJU-6EQG-7R335', 'xk4rr335'],
  ['obyte', 'BVVJ2K7ENPZZ3VYZFWQWK7ISPCATFIW3', 'bvvjfiw3'],
])('on %s an address is compared by the ends that people read', async (networkId, address, likeness) => {
  const { call, close, profileDir } = await startCore({ start: false });
  await call('wallet.saveContact', { networkId, address, name: 'Ana' });
  await close();
  const db = openDatabase(`${profileDir}/satchel.db`, migrations);
  expect(db.all('SELECT likeness FROM wallet_contacts')).toEqual([{ likeness }]);
  db.close();
});
