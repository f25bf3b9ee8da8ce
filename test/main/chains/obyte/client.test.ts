import { expect, onTestFinished, test, vi } from 'vitest';
import { parseHistoryReply } from '../../../../main/chains/obyte/codec/proof';
import { connectHub } from '../../../../main/chains/obyte/hub/connection';
import { REPLIES } from '../../../../main/chains/obyte/hub/requests';
import { createSession } from '../../../../main/chains/obyte/hub/session';
import { MAINNET } from '../../../../main/chains/obyte/networks';
import { createScheduler } from '../../../../main/support/scheduler';
import { runCli } from '../../../support/commands';
import { startCore } from '../../../support/core';
import { HANG_UP, SILENCE } from '../../../support/obyte/hub';
import { OBYTE, profileOn, STRANGER, testHub } from '../../../support/obyte/profiles';
import { exchanges, requestsIn, tamperedHistory, vectors } from '../../../support/obyte/recordings';
import { recordedRequests, startReplayHub } from '../../../support/obyte/replay-hub';

const succeeded = recordedRequests.filter(({ answered, response }) => answered && !response?.error);

function connect({ url }, options = {}) {
  const ended = [];
  const connection = connectHub({
    url,
    network: MAINNET,
    onClose: ({ code }) => ended.push(code),
    ...options,
  });
  onTestFinished(connection.close);
  return { ...connection, ended };
}

test('every recorded reply has the type that its request declares', async () => {
  const typed = succeeded.filter(({ command }) => command in REPLIES);
  for (const { command, response } of typed)
    expect(REPLIES[command].safeParse(response).error, command).toBeUndefined();
  for (const { response } of typed.filter(({ command }) => command === 'light/get_history'))
    await parseHistoryReply(response);
  await expect(parseHistoryReply({ joints: [{ unit: {} }] })).rejects.toMatchObject({ code: 'bad-reply' });
  expect(Object.keys(REPLIES).filter((name) => !typed.some(({ command }) => command === name))).toEqual([
    'custom',
  ]);
});

test('each request is reachable without a wallet, and nothing is sent beside it', async () => {
  const { call } = await startCore({ start: false });
  await expect(call('obyte.request', { command: 'get_peers' })).rejects.toMatchObject({
    code: 'network-off',
  });
  const custom = { command: 'custom', params: { a: 1 }, answered: true, response: 'handled' };
  const hub = await startReplayHub([custom, ...recordedRequests]);
  for (const command of Object.keys(REPLIES)) {
    const { params, response = null } = [custom, ...succeeded].find((each) => each.command === command);
    hub.heard.length = 0;
    expect(await call('obyte.request', { hub: hub.url, command, params }), command).toEqual({ response });
    const needsSubscription = command === 'catchup' || command === 'get_hash_tree';
    expect(hub.commands()).toEqual(
      needsSubscription ? [command, 'get_last_mci', 'subscribe', command] : [command],
    );
  }
});

test('a unit that would get us blocked is not posted by hand either', async () => {
  const { call } = await startCore({ start: false });
  const hub = await testHub();
  const blocking = exchanges('post-errors').filter((exchange) => exchange.client_ip_blocked_afterwards);
  expect(blocking).toHaveLength(5);
  for (const [{ command, params }] of blocking.map(requestsIn))
    await expect(call('obyte.request', { hub: hub.url, command, params })).rejects.toMatchObject({
      code: expect.stringMatching(/bad-post|not-hashable/),
    });
  expect(hub.blocked).toBe(false);
});

test('the command prints replies, logs in when asked, and fails on every tampered history', async () => {
  const { request, response, expected, tampered } = vectors.history;
  const recorded = { command: 'light/get_history', params: request, answered: true, response };
  const hub = await startReplayHub([recorded, ...recordedRequests]);
  const obyte = (url, args, input?) => runCli(['obyte', ...args, '--hub', url, '--json'], { input });
  const history = ['history', request.addresses[0], '--witnesses', request.witnesses.join()];

  expect((await obyte(hub.url, history)).result).toEqual({
    units: Object.keys(expected).map((unit) => ({ unit, stable: true })),
  });
  expect(hub.commands()).toEqual(['light/get_history']);
  expect(await obyte(hub.url, ['light/get_definition', 'X'])).toMatchObject({
    code: 1,
    result: {
      error: { code: 'hub-refused', message: expect.stringContaining('Its own words: "address not valid"') },
    },
  });
  const { temp_pubkey } = vectors.device.temp_pubkey_package.message;
  const publish = ['hub/temp_pubkey', JSON.stringify({ temp_pubkey }), '--login'];
  expect((await obyte((await testHub()).url, publish, `${vectors.device.priv_hex}\n`)).result).toEqual({
    response: 'updated',
  });

  const { call } = await startCore({ start: false });
  const check = () => call('obyte.history', { hub: hub.url, address: request.addresses[0] });
  expect((await check()).witnessesFrom).toBe('hub');
  for (const change of tampered) {
    recorded.response = tamperedHistory(change);
    await expect(check()).rejects.toMatchObject({ code: 'bad-proof' });
  }
  const { params: units } = succeeded.find(({ command }) => command === 'light/get_link_proofs');
  await call('obyte.proveInclusion', { hub: hub.url, units });
});

test('a proven unit of someone else is no part of an address’s history', async () => {
  const hub = await testHub();
  const { call } = await profileOn(hub);
  hub.pay(STRANGER, 1000);
  hub.pay(hub.dag.witnesses[0], 2000);
  hub.confirm();
  const history = async () => (await call('obyte.history', { address: STRANGER })).units;
  const honest = await history();
  expect(honest).toMatchObject([{ stable: true }]);

  hub.tamper = (command, answer) => {
    if (command !== 'light/get_history') return answer();
    const reply = hub.dag.history({ addresses: [hub.dag.bank] });
    return { ...reply, joints: [...reply.joints, ...reply.joints] };
  };
  expect(await history()).toEqual(honest);
  expect((await call('explorer.address', { ...OBYTE, id: STRANGER })).transactions).toMatchObject([
    { id: honest[0].unit },
  ]);
});

test('it introduces itself as a current library, declines to serve, and answers heartbeats', async () => {
  const hub = await testHub();
  await connect(hub).request('heartbeat', undefined);
  const [client] = hub.clients;
  client.socket.send(JSON.stringify(['request', { command: 'heartbeat', tag: 'beat' }]));
  await expect.poll(() => hub.heard).toContainEqual(['response', { tag: 'beat' }]);
  expect(hub.heard[0][1]).toMatchObject({ subject: 'version', body: { alt: '1', library_version: '0.4.6' } });
  expect(hub.heard.find(([type]) => type === 'response')[1].response.error).toMatch(/I'm light/);
});

test('a request ends when it times out or is cancelled, and a hub that stays silent is given up', async () => {
  const hub = await testHub();
  const connection = connect(hub);
  await expect(connection.request('custom', 1, { timeoutMs: 20 })).rejects.toMatchObject({
    code: 'hub-silent',
  });
  const abort = new AbortController();
  const cancelled = connection.request('custom', 1, { signal: abort.signal });
  abort.abort();
  await expect(cancelled).rejects.toMatchObject({ code: 'cancelled' });
  expect(await connection.request('get_last_mci', undefined)).toBe(hub.dag.lastIndex());

  hub.tamper = () => SILENCE;
  const { ended } = connect(hub, { quietMs: 50, replyMs: 200 });
  await expect.poll(() => ended).toEqual([expect.stringMatching(/hub-silent|hub-unreachable/)]);
});

test('a hub that drops, garbles, floods or sends too much gives a clear error', async () => {
  const hub = await testHub();
  const saying = (frames) => () => {
    for (const frame of frames) [...hub.clients].at(-1).socket.send(frame);
    return SILENCE;
  };
  const cases = [
    ['hub-dropped', () => HANG_UP],
    ['bad-reply', () => 'many'],
    ['bad-reply', saying(['<html>'])],
    ['bad-reply', saying(['['.repeat(100_000)])],
    ['reply-too-large', saying([' '.repeat(33 * 1024 * 1024)])],
    ['upgrade-required', saying(['["justsaying",{"subject":"upgrade_required"}]'])],
  ];
  for (const [code, tamper] of cases) {
    hub.tamper = tamper;
    await expect(connect(hub).request('get_last_mci', undefined)).rejects.toMatchObject({ code });
  }
  // With the clock stopped, all of these arrive within one second however slow the machine is.
  const clock = vi.spyOn(performance, 'now').mockReturnValue(0);
  onTestFinished(() => clock.mockRestore());
  hub.tamper = saying(Array(6000).fill('["justsaying",{"subject":"info"}]'));
  await expect(connect(hub).request('get_last_mci', undefined)).rejects.toMatchObject({
    code: 'hub-flooding',
  });
});

test('a session comes back by itself, at the next hub', async () => {
  const [first, second] = [await testHub(), await testHub()];
  const scheduler = createScheduler((_name, error) => expect.unreachable(String(error)));
  const session = createSession(scheduler, { urls: [first.url, second.url], network: MAINNET, onPush() {} });
  onTestFinished(session.close);
  await session.request('heartbeat', undefined);
  first.hangUp();
  await expect.poll(() => second.clients.size).toBe(1);
  session.close();
  await expect(session.request('heartbeat', undefined)).rejects.toMatchObject({ code: 'hub-closed' });
});
