import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import sqlite from 'node-sqlite3-wasm';
import { expect, test } from 'vitest';
import { startCore, tempDir } from '../support/core';
import { arrivalOf, payRequest } from '../support/links';
import { meet, waitForOffer, waitForTransfer } from '../support/peers';
import { ETH, NXT, OBYTE, waitForText } from '../support/released/fill-wallet';
import { readProfile, type Holdings } from '../support/released/read-profile';
import { writeProfiles } from '../support/released/write-profiles';
import { buildRelease, hasRelease, serve, type Served, type ServeOptions } from '../support/served';
import { JUDE } from '../support/translations';
import { PASSWORD } from '../support/wallet';

// To cover more, store it in `writeProfiles` and ask for it in `readProfile`.

/** The release's answers, with each result that has been corrected on purpose since. */
function corrected(released: Holdings): Holdings {
  const expected = structuredClone(released);
  // A block does not show that anyone owns the address, so a message on Nxt is only ever sent.
  for (const message of expected.inbox.flatMap(({ messages }) => messages))
    if (message.transaction?.networkId === NXT.networkId && message.delivery === 'delivered')
      message.delivery = 'sent';
  // A conversation is dated by its last message, not by when it was opened, and Nxt dates that in whole seconds.
  for (const { conversation, messages } of expected.inbox)
    conversation.lastAt = messages.at(-1)?.at ?? conversation.lastAt;
  // What the user imported or added does not count as received from the one who asks to be paid for it.
  for (const entry of expected.works) {
    const { state, ...copy } = entry.status;
    if (state !== 'not-received' && copy.sender === null)
      entry.status = { state: 'not-received', ...(state === 'received' && { otherCopy: copy }) };
  }
  return expected;
}

function copyOf(profile: string) {
  const copy = join(tempDir(), 'profile');
  cpSync(profile, copy, { recursive: true, filter: (path) => !/\.(sock|lock)$/.test(path) });
  return copy;
}

/** The tables that have no row in any of the profiles. */
function emptyTables(profiles: string[]) {
  const [first, ...others] = profiles.map((profile) => {
    const db = new sqlite.Database(join(copyOf(profile), 'satchel.db'));
    // This build of SQLite reads a write-ahead log only under an exclusive lock.
    db.exec('PRAGMA locking_mode = EXCLUSIVE');
    const tables = db.all("SELECT name FROM sqlite_master WHERE type = 'table'").map(({ name }) => name);
    const empty = tables.filter((table) => !db.get(`SELECT 1 FROM ${table}`));
    db.close();
    return empty;
  });
  return first.filter((table) => others.every((empty) => empty.includes(table)));
}

/** What a build answers once it has caught up with the networks. */
async function askBuild(profile: string, options: ServeOptions) {
  const app = await serve(profile, options);
  for (const network of [ETH, NXT, OBYTE]) await app.call('wallet.refresh', network);
  let [previous, latest]: Holdings[] = [];
  await expect
    .poll(async () => {
      [previous, latest] = [latest, await readProfile(app)];
      return isDeepStrictEqual(previous, latest);
    })
    .toBe(true);
  await app.stop();
  return latest;
}

/** What today's core answers with no background work, which could fetch again what an upgrade had lost. */
async function askIdleCore(profile: string, practiceDir: string) {
  const core = await startCore({ profileDir: copyOf(profile), practiceDir, start: false });
  await core.call('vault.unlock', { password: PASSWORD });
  const holdings = await readProfile(core);
  await core.close();
  return holdings;
}

function expectVariety(ana: Holdings, ben: Holdings) {
  const kinds = (values: unknown[]) => [...new Set(values)].sort().join(' ');
  const states = (items: { state: string }[]) => kinds(items.map(({ state }) => state));
  const history = ben.wallets.flatMap(({ accounts }) => accounts.flatMap((account) => account.history));
  expect({
    transfers: states(ana.transfers),
    changes: kinds(ben.projects.flatMap(({ history }) => history.changes.map(({ kind }) => kind))),
    stamps: states(ben.projects.flatMap(({ stamps }) => stamps)),
    links: states(ben.links.map(({ link }) => link)),
    requests: states(ben.requests),
    explainedRequests: states(ben.requests.filter(({ problem }) => problem)),
    payments: states(history),
    caveats: states(history.filter(({ caveat }) => caveat)),
    actions: kinds(history.map(({ action }) => action)),
    waitingImports: ben.waitingImports.length,
    conflicts: ben.projects.filter(({ conflict }) => conflict).length,
  }).toEqual({
    transfers: 'cancelled declined done failed interrupted',
    changes: 'added merged replaced resolved undone',
    stamps: 'unchanged waiting',
    links: 'ended invited linked',
    requests: 'disputed done expired failed pending refused waiting withdrawn',
    explainedRequests: 'disputed failed refused',
    payments: 'failed replaced sent settled signed',
    caveats: 'failed sent signed',
    actions: 'message payment post stamp',
    waitingImports: 1,
    conflicts: 1,
  });
}

/** All that the release left unfinished comes to its end. */
async function expectToCarryOn(ana: Served, ben: Served, cleo: Served) {
  await meet(ana, ben);
  const { id } = await waitForOffer(ben);
  await ben.call('transfers.accept', { id });
  const { path } = await waitForTransfer(ben, id, 'done');
  expect(readFileSync(path!, 'utf8')).toBe('changed since the offer');

  const { subject: pendingId } = await ben.waitForAlert('library-merge');
  await ben.call('library.decide', { pendingId, choice: 'replace' });
  expect(JSON.stringify(await ben.call('library.read', { id: JUDE }))).toContain('Waiting one.');
  await expect
    .poll(() => ben.call('stamps.check', { subject: { kind: 'project', id: JUDE } }))
    .toMatchObject([{ state: 'changed-here' }]);

  await waitForText(ben, 'Unsent link');
  await waitForText(ana, 'Unsent Obyte');
  await waitForText(cleo, 'Held link');
  await waitForText(cleo, 'Held Nxt');
  await arrivalOf(cleo, 'held');

  const stateOf = async (app: Served, memo: string) =>
    (await app.call('requests.get', { requestId: await arrivalOf(app, memo) })).state;
  await expect.poll(() => stateOf(ben, 'withdrawn unheard')).toBe('withdrawn');
  await expect.poll(() => stateOf(ana, 'pending')).toBe('done');
  await payRequest(ben, await arrivalOf(ben, 'waiting'));
  await expect.poll(() => stateOf(ana, 'waiting')).toBe('done');
}

// One test, as writing the profiles takes most of its time. The comparisons are soft, so that each subject is reported.
test.runIf(hasRelease)('what the first release stored opens whole', { timeout: 300_000 }, async () => {
  const command = buildRelease();
  const { ana, ben, cleo, practiceDir, moveOn } = await writeProfiles(command);
  expect(emptyTables([ana, ben, cleo])).toEqual([]);

  // One profile runs at a time, or they would meet and finish what is unfinished.
  const released: Holdings[] = [];
  for (const [name, profile] of Object.entries({ ana, ben })) {
    released.push(await askBuild(profile, { practiceDir, command }));
    const { waitingImports, ...stored } = corrected(released.at(-1)!);
    const idle = await askIdleCore(profile, practiceDir);
    const running = await askBuild(profile, { practiceDir });
    for (const [subject, expected] of Object.entries(stored)) {
      expect.soft(idle[subject], `${name}'s ${subject}, as stored`).toMatchObject(expected);
      expect.soft(running[subject], `${name}'s ${subject}, once running`).toMatchObject(expected);
    }
    // These are found by their alerts, which only a running core raises.
    expect.soft(running.waitingImports, `${name}'s waiting imports`).toMatchObject(waitingImports);
  }
  expectVariety(released[0], released[1]);

  await moveOn();
  const open = (profile: string) => serve(profile, { practiceDir });
  await expectToCarryOn(await open(ana), await open(ben), await open(cleo));
});
