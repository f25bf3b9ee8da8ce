import { once } from 'node:events';
import { expect, onTestFinished, test, vi } from 'vitest';
import WebSocket from 'ws';
import { statedFee } from '../../../../main/chains/obyte/codec/payments';
import { startHub } from '../../../support/obyte/hub';
import { exchanges, requestsIn, vectors } from '../../../support/obyte/recordings';

async function start() {
  const hub = await startHub();
  onTestFinished(hub.close);
  return hub;
}

/** A bare socket, so that nothing of our client stands between the recordings and the stand-in. */
async function dial(hub) {
  const socket = new WebSocket(hub.url);
  const heard = [];
  socket.on('message', (data) => heard.push(JSON.parse(String(data))));
  const closed = once(socket, 'close').then(([code, reason]) => ({ code, reason: String(reason) }));
  await once(socket, 'open');
  let sent = 0;
  async function ask({ command, params, tag = `tag ${sent++}` }) {
    const from = heard.length;
    socket.send(JSON.stringify(['request', { command, params, tag }]));
    const answer = () =>
      heard.slice(from).find(([type, content]) => type === 'response' && content.tag === tag);
    while (!answer()) await once(socket, 'message');
    return answer()[1].response;
  }
  return { heard, closed, ask, send: (frame) => socket.send(JSON.stringify(frame)) };
}

const framesIn = ({ frames }, dir) => frames.filter((each) => each.dir === dir).map(({ frame }) => frame);
const named = (file, name) => exchanges(file).find((exchange) => exchange.name === name);
const sayings = (frames) =>
  frames.filter(([type, { subject }]) => type === 'justsaying' && subject !== 'system_vars');

/** Gives the stand-in what the recorded network held before its recorded posts. */
function adoptRecordedPast({ dag }) {
  dag.add(vectors.history_unconfirmed.response.joints[0].unit, 0);
  // The one funding unit that was not recorded.
  const { inputs, outputs } = vectors.units.find(({ name }) => name === 'asset definition').unit.messages[1]
    .payload;
  const funding = {
    inputs: [],
    outputs: [
      { address: dag.bank, amount: 1 },
      { ...outputs[0], amount: 50_000_000 },
    ],
  };
  dag.add({ unit: inputs[0].unit, authors: [], messages: [{ app: 'payment', payload: funding }] }, 0);
  const know = (unit, mci) => dag.entries.has(unit) || dag.add({ unit, authors: [], messages: [] }, mci);
  const posts = exchanges('post-errors')
    .flatMap(requestsIn)
    .filter(({ params }) => params?.unit?.parent_units);
  const own = new Set(vectors.units.map(({ unit_hash }) => unit_hash));
  for (const { parents_reply: quote } of vectors.units)
    if (!own.has(quote.last_stable_mc_ball_unit))
      know(quote.last_stable_mc_ball_unit, quote.last_stable_mc_ball_mci);
  for (const { unit } of [
    ...vectors.units,
    ...posts.filter(({ response }) => response.error !== 'unknown parents').map(({ params }) => params),
  ])
    for (const hash of [...unit.parent_units, unit.last_ball_unit])
      if (!own.has(hash)) know(hash, unit.timestamp < vectors.units[3].unit.timestamp ? 86 : 305);
}

async function withRecordedPosts() {
  const hub = await start();
  adoptRecordedPast(hub);
  const client = await dial(hub);
  const posts = exchanges('posting')
    .flatMap(requestsIn)
    .filter(({ command }) => command === 'post_joint');
  expect(posts).toHaveLength(15);
  for (const post of posts) {
    expect(await client.ask(post)).toEqual(post.response);
    const { unit } = post.params.unit;
    hub.dag.entries.get(unit).mci = vectors.units.find(
      (each) => each.unit_hash === unit,
    ).once_stable.main_chain_index;
  }
  return { hub, client };
}

test('it greets, and turns clients away, as the real hub did', async () => {
  const hub = await start();
  for (const name of ['library_version 0.1.0', 'wrong alt', 'wrong protocol_version']) {
    const exchange = named('handshake', name);
    const expected = framesIn(exchange, 'in');
    hub.nextChallenge = expected[1][1].body;
    const client = await dial(hub);
    client.send(framesIn(exchange, 'out')[0]);
    expect(exchange.frames.at(-1)).toMatchObject(await client.closed);
    expect(sayings(client.heard)).toEqual(expected);
  }
});

test('it accepts the recorded posts, and refuses the recorded faults in the same words', async () => {
  const { hub, client } = await withRecordedPosts();
  // The recording leaves out the coin that its double spend fought over, and the unit that won.
  const [{ params: late }] = requestsIn(exchanges('post-errors').at(-1));
  const { inputs, outputs } = late.unit.messages.at(-1).payload;
  const amount = outputs.reduce((sum, output) => sum + output.amount, Number(statedFee(late.unit)));
  const payment = (payload) => ({ app: 'payment', payload });
  const source = payment({
    inputs: [],
    outputs: Array(3).fill({ address: late.unit.authors[0].address, amount }),
  });
  hub.dag.add({ unit: inputs[0].unit, authors: [], messages: [source, source] });
  hub.dag.add({ unit: 'winner', authors: [], messages: [payment({ inputs, outputs: [] })] });

  vi.useFakeTimers({ toFake: ['Date'] });
  onTestFinished(() => vi.useRealTimers());
  for (const exchange of exchanges('post-errors')) {
    const [post, ...after] = requestsIn(exchange);
    const unit = post.params.unit;
    vi.setSystemTime(((unit.timestamp ?? 0) - (exchange.name.includes('60 s ahead') ? 60 : 0)) * 1000);
    // The least congestion fee depends on the whole DAG, so it is the one figure taken from the recording.
    hub.tpsFee = Number(/less than required (\d+)/.exec(post.response.error)?.[1] ?? 0);
    for (const request of [post, ...after])
      expect(await client.ask(request), exchange.name).toEqual(request.response);
    expect(hub.blocked).toBe(exchange.client_ip_blocked_afterwards ?? false);
    hub.blocked = false;
  }
});

test('it answers look-ups and faulty requests as the real hub did', async () => {
  const { hub, client } = await withRecordedPosts();
  hub.dag.witnesses = vectors.about.network.op_list;
  const alike =
    /^(get_witnesses|heartbeat|get_system_vars|light\/get_(definition|attestations|profile_units))$/;
  const unserved = /^(catchup|get_hash_tree|light\/(get_link_proofs|get_attestation|pick_.*|get_data_feed))$/;
  const requests = [
    ...exchanges('requests')
      .flatMap(requestsIn)
      .filter(({ command }) => alike.test(command)),
    ...exchanges('request-errors')
      .flatMap(requestsIn)
      .filter(({ command, answered }) => answered && !unserved.test(command)),
  ];
  expect(requests.length).toBeGreaterThan(25);
  for (const request of requests)
    expect(await client.ask(request), request.command).toEqual(request.response);
});

test('its other replies have the recorded fields', async () => {
  const hub = await start();
  const client = await dial(hub);
  const [address] = vectors.history.request.addresses;
  const asset = hub.defineAsset('DEMO', 2);
  const unit = hub.pay(address, 5);
  hub.confirm();
  const keysOf = (value) => Object.keys(value).sort();
  const sameFields = async (file, name, params, pick = (reply) => reply) => {
    const [{ command, response }] = requestsIn(named(file, name));
    expect(keysOf(pick(await client.ask({ command, params })))).toEqual(keysOf(pick(response)));
  };
  const parents = { from_addresses: [address], output_addresses: [address] };
  await sameFields('requests', 'light/get_parents_and_last_ball_and_witness_list_unit', parents);
  await sameFields('requests', 'get_last_stable_unit_props', undefined);
  await sameFields('requests', 'hub/get_asset_metadata', asset);
  await sameFields('requests', 'get_joint: stable', unit, (reply) => reply.joint);
  await sameFields('requests', 'light/get_balances', [address], (reply) => reply[address].base);
  await sameFields('history', 'light/get_history: all units of an address', {
    witnesses: hub.dag.witnesses,
    addresses: [address],
  });
});

test('it logs devices in, and keeps their keys and mail, as the real hub did', async () => {
  const hub = await start();
  const chat = exchanges('chat');
  const loginOf = (name) => framesIn(named('chat', name), 'out')[0][1].body;
  async function play(client, name) {
    const exchange = named('chat', name);
    await client.ask({ command: 'heartbeat' });
    const from = client.heard.length;
    for (const frame of framesIn(exchange, 'out')) client.send(frame);
    await client.ask({ command: 'heartbeat' });
    expect(client.heard.slice(from, -1), name).toEqual(
      framesIn(exchange, 'in').filter(([, { subject }]) => subject !== 'system_vars'),
    );
  }

  hub.nextChallenge = loginOf('hub/login: wrong signature').challenge;
  const stranger = await dial(hub);
  for (const { name } of chat.slice(0, 3)) await play(stranger, name);
  hub.nextChallenge = loginOf('hub/login: new device').challenge;
  const device = await dial(hub);
  for (const { name } of chat.slice(3, 6)) await play(device, name);

  const [{ response: keyPackage }, { params: toBot }] = requestsIn(named('chat', 'text'));
  hub.mail.devices.set(toBot.to, { pubkey: keyPackage.pubkey, keyPackage });
  for (const { name } of chat.filter((exchange) => exchange.name.startsWith('hub/deliver')))
    await play(stranger, name);

  const stored = 'hub/login: stored message is delivered';
  const [, { body: mail }] = framesIn(named('chat', stored), 'in').find(
    ([, { subject }]) => subject === 'hub/message',
  );
  expect(await stranger.ask({ command: 'hub/deliver', params: mail.message })).toBe('accepted');
  hub.nextChallenge = loginOf(stored).challenge;
  const returning = await dial(hub);
  await play(returning, stored);
  await play(returning, 'hub/refresh');
});
