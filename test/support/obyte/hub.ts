import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { WebSocketServer } from 'ws';
import { isAddress } from '../../../main/chains/obyte/codec/address';
import { createDag } from './dag';
import { createMailroom } from './mailroom';
import { refusalOf, THRESHOLD_SIZE } from './validate';

/** What `hub.tamper` may answer with instead of a reply. */
export const SILENCE = Symbol('no reply');
export const HANG_UP = Symbol('drop the socket');

function ledgerRequests(hub) {
  const { dag } = hub;
  const messagesOf = (app) =>
    dag
      .good()
      .flatMap(({ unit }) =>
        unit.messages.filter((each) => each.app === app).map(({ payload }) => ({ unit, payload })),
      );
  const elected = (value) => [{ vote_count_mci: -1, value, is_emergency: 0 }];
  return {
    heartbeat: () => undefined,
    get_witnesses: () => dag.witnesses,
    get_last_mci: () => dag.lastIndex(),
    get_last_stable_unit_props() {
      const { unit, mci } = dag.lastStable();
      return { unit: unit.unit, main_chain_index: mci, timestamp: unit.timestamp };
    },
    get_system_vars: () => ({
      op_list: elected(dag.witnesses),
      threshold_size: elected(THRESHOLD_SIZE),
      base_tps_fee: elected(10),
      tps_interval: elected(1),
      tps_fee_multiplier: elected(10),
    }),
    get_joint(hash) {
      if (typeof hash !== 'string') return { error: 'unit must be a string' };
      return dag.entries.has(hash)
        ? { joint: dag.jointOf(dag.entries.get(hash)) }
        : { joint_not_found: hash };
    },
    post_joint(joint, client) {
      const { error, blocks } = refusalOf(joint?.unit, dag, hub.tpsFee);
      if (blocks) hub.blocked = true;
      if (error) return { error };
      hub.posted.push(joint.unit);
      hub.announce(dag.add(joint.unit).unit, client);
      return 'accepted';
    },
    'hub/get_bots': () => hub.bots,
    'hub/get_asset_metadata'(asset) {
      if (asset.length !== 44) return { error: 'bad asset' };
      const named = messagesOf('data').find(({ payload }) => payload.asset === asset);
      return named
        ? { metadata_unit: named.unit.unit, registry_address: named.unit.authors[0].address, suffix: null }
        : { error: 'no metadata' };
    },
    'light/get_parents_and_last_ball_and_witness_list_unit'({ from_addresses, output_addresses }) {
      if (!from_addresses?.length) return { error: 'bad from addresses' };
      if (!output_addresses?.length) return { error: 'no output addresses' };
      const { ball, unit, mci } = dag.lastStable();
      return {
        timestamp: Math.floor(hub.now() / 1000),
        parent_units: [...dag.tips].sort(),
        last_stable_mc_ball: ball,
        last_stable_mc_ball_unit: unit.unit,
        last_stable_mc_ball_mci: mci,
        tps_fee: hub.tpsFee,
        count_primary_aa_triggers: 0,
      };
    },
    'light/get_history'(request, client) {
      if (!request.addresses && !request.requested_joints)
        return { error: 'neither addresses nor joints requested' };
      if (request.addresses?.length === 0) return { error: 'no addresses' };
      if (request.requested_joints?.length === 0) return { error: 'no requested joints' };
      if (request.witnesses?.length !== 12) return { error: 'wrong number of witnesses' };
      if (request.known_stable_units?.length === 0)
        return { error: 'known_stable_units must be non-empty array' };
      client.watched.push(...(request.addresses ?? []));
      const reply = dag.history(request);
      const shared = request.witnesses.filter((address) => dag.witnesses.includes(address));
      return reply.joints && shared.length < 7
        ? { error: 'your witness list might be too much off, too few witness authored units' }
        : reply;
    },
    'light/get_definition'(address) {
      if (!isAddress(address)) return { error: 'address not valid' };
      const authors = dag.good().flatMap(({ unit }) => unit.authors);
      return authors.find((author) => author.address === address && author.definition)?.definition ?? null;
    },
    'light/get_balances'(addresses) {
      if (addresses.length === 0) return { error: 'addresses must be non-empty array' };
      if (addresses.length > 100) return { error: 'too many addresses' };
      const balances = {};
      for (const { address, asset, amount, stable } of addresses.flatMap(dag.unspent)) {
        const empty = { stable: 0, pending: 0, stable_outputs_count: 0, pending_outputs_count: 0, total: 0 };
        const balance = ((balances[address] ??= {})[asset] ??= empty);
        balance[stable ? 'stable' : 'pending'] += Number(amount);
        balance[stable ? 'stable_outputs_count' : 'pending_outputs_count']++;
        balance.total += Number(amount);
      }
      return balances;
    },
    'light/get_profile_units': (addresses) =>
      addresses.every(isAddress)
        ? messagesOf('profile')
            .filter(({ unit }) => addresses.includes(unit.authors[0].address))
            .map(({ unit }) => unit.unit)
        : { error: 'some addresses are not valid' },
    'light/get_attestations': ({ address }) =>
      isAddress(address)
        ? messagesOf('attestation')
            .filter(({ payload }) => payload.address === address)
            .map(({ unit, payload }) => ({
              unit: unit.unit,
              attestor_address: unit.authors[0].address,
              profile: payload.profile,
            }))
        : { error: 'invalid address in light/get_attestations' },
  };
}

function checkVersion({ protocol_version, alt, library_version }, client, dag) {
  const refuse = (reason, ...sayings) => {
    for (const saying of sayings) client.say(...saying);
    client.socket.close(1000, reason);
  };
  if (protocol_version !== dag.version)
    refuse('incompatible versions', [
      'error',
      `Incompatible versions, I support 1.0, 2.0, 3.0, 4.0, yours ${protocol_version}`,
    ]);
  else if (alt !== dag.alt)
    refuse('incompatible alts', ['error', `Incompatible alts, mine ${dag.alt}, yours ${alt}`]);
  else if (library_version < '0.4.0') refuse('old core', ['upgrade_required'], ['old core']);
}

/** A stand-in for an Obyte hub on loopback. `stand-in.test.ts` holds it to a real hub's recordings. */
export async function startHub(options: Parameters<typeof createDag>[0] = {}) {
  const server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
  await once(server, 'listening');
  const clients = new Set();
  const dag = createDag(options);
  const name = `127.0.0.1:${server.address().port}`;
  const hub = {
    name,
    url: `ws://${name}`,
    dag,
    clients,
    mail: createMailroom(clients),
    /** The hub's own clock, for tests in which the computer's is wrong. */
    now: () => Date.now(),
    tpsFee: 0,
    blocked: false,
    bots: [],
    posted: [],
    /** Every frame that a client sent. */
    heard: [],
    /** Gets the honest answer as a function, and returns what is sent. */
    tamper: (_command: string, answer: () => unknown, _params): unknown => answer(),
    announce(unit, sender?) {
      for (const client of clients)
        if (client !== sender && dag.concerns(unit, client.watched)) client.say('joint', { unit });
      return unit.unit;
    },
    confirm() {
      dag.confirm();
      for (const client of clients) if (client.watched.length > 0) client.say('light/have_updates');
    },
    /** An unconfirmed payment from outside. */
    pay(address: string, amount: number, asset?: string) {
      const inputs = [{ type: 'issue', amount, serial_number: 1 }];
      return hub.announce(
        dag.postAsBank('payment', { ...(asset && { asset }), inputs, outputs: [{ address, amount }] }),
      );
    },
    defineAsset(assetName: string, decimals: number, rules = {}) {
      const asset = dag.postAsBank('asset', {
        is_private: false,
        is_transferrable: true,
        fixed_denominations: false,
        ...rules,
      }).unit;
      dag.postAsBank('data', { asset, name: assetName, decimals });
      return asset;
    },
    balanceOf: (address: string, asset = 'base') =>
      dag.unspent(address).reduce((sum, coin) => sum + (coin.asset === asset ? Number(coin.amount) : 0), 0),
    hangUp: () => server.clients.forEach((socket) => socket.terminate()),
    close() {
      hub.hangUp();
      return new Promise((resolve) => server.close(resolve));
    },
  };
  const requests = { ...ledgerRequests(hub), ...hub.mail.requests };
  const sayings = { version: (body, client) => checkVersion(body, client, dag) };

  function respond({ command, params, tag }, client) {
    if (tag.length > 44) return { error: 'tag too long' };
    if (hub.blocked) return { error: 'you are blocked' };
    return hub.tamper(
      command,
      () => (command in requests ? requests[command](params, client) : SILENCE),
      params,
    );
  }

  server.on('connection', (socket) => {
    if (hub.blocked) return socket.terminate();
    const send = (...frame) => socket.send(JSON.stringify(frame));
    const say = (subject, body?) => send('justsaying', { subject, body });
    const client = {
      socket,
      say,
      watched: [],
      challenge: hub.nextChallenge ?? randomBytes(30).toString('base64'),
    };
    clients.add(client);
    socket.on('close', () => clients.delete(client));
    socket.on('error', () => socket.terminate());
    socket.on('message', (data) => {
      const [type, content] = JSON.parse(String(data));
      hub.heard.push([type, content]);
      if (type === 'justsaying')
        (hub.mail.sayings[content.subject] ?? sayings[content.subject])?.(content.body, client);
      if (type !== 'request') return;
      const response = respond(content, client);
      if (response === HANG_UP) socket.terminate();
      else if (response !== SILENCE)
        send('response', { tag: content.tag, command: content.command, response });
    });
    const library = { library: 'ocore', library_version: '0.4.6', program: 'hub', program_version: '0.1.5' };
    say('version', { protocol_version: dag.version, alt: dag.alt, ...library });
    say('hub/challenge', client.challenge);
    const params = { subscription_id: client.challenge, last_mci: dag.lastIndex(), library_version: '0.4.6' };
    send('request', { command: 'subscribe', params, tag: randomBytes(32).toString('base64') });
  });
  return hub;
}

export type StandInHub = Awaited<ReturnType<typeof startHub>>;
