import { formatAmount } from '../../../../shared/amounts';
import type { Output } from '../../../../shared/contract/client';
import { AppError, errorCode } from '../../../../shared/errors';
import { msg } from '../../../../shared/messages/message';
import { inEnglish } from '../../../../shared/messages/translate';
import type { HttpClient } from '../../../support/network/http-client';
import { pace } from '../../../support/pace';
import { taggedDataFrom } from '../api/create';
import { Params } from '../api/params';
import { checkClaims, claimsIn } from './check-content';
import { broadcastParams } from '../client/broadcast';
import { replies } from '../client/calls';
import { createClient, type Client, type ClientOf } from '../client/client';
import { localCall } from './local-calls';
import { nodeLying, refetchTransaction } from '../client/verified';
import { formatAddress } from '../codec/address';
import { writePrunableJson } from '../codec/attachment-json';
import { sameBytes } from '../codec/bytes';
import { checkBytes } from '../codec/check-bytes';
import { checkTransaction, ReportedTransaction } from '../codec/check-transaction';
import type { Json } from '../codec/fields';
import { uploadOf } from '../codec/transaction';
import { readTransactionJson } from '../codec/transaction-json';
import { nxtNetwork, nxtNetworks, parseEndpoint, practiceNxt, type NxtNetwork } from '../networks';
import { describeCost, describeUnverified } from './notices';

interface ApiCall {
  requestType: string;
  params: [string, string][];
  networkId?: string;
  node?: string;
  verify?: boolean;
}

interface Uses {
  http: HttpClient;
  clientOf: ClientOf;
}

type Answer = Output<'nxt.call'>;

const CHAINLESS = new Set(['signTransaction', 'parseTransaction', 'calculateFullHash']);
const OFFLINE_WITH_KEY = new Set(['encryptTo', 'decryptFrom', 'getSharedKey']);
const LISTS = ['blocks', 'transactions', 'unconfirmedTransactions', 'expectedTransactions'];

/** Nodes of the family differ in their address prefix, so a parameter can tell which one is meant. */
function networkByPrefix(texts: unknown[]): NxtNetwork | undefined {
  const names = (network: NxtNetwork, text: unknown): boolean =>
    typeof text === 'string' &&
    text.length < 40 &&
    text.trim().toUpperCase().startsWith(`${network.prefix}-`);
  return nxtNetworks.find((network) => texts.some((text) => names(network, text)));
}

/** The reply itself and all that it lists, down to the transactions of its blocks. */
function entriesOf(json: unknown): unknown[] {
  if (typeof json !== 'object' || json === null) return [];
  return [json, ...LISTS.flatMap((list) => (json as Json)[list]).flatMap(entriesOf)];
}

async function refuseForged(reply: Json, named: NxtNetwork | undefined): Promise<void> {
  for (const entry of entriesOf(reply)) {
    await pace();
    const reported = ReportedTransaction.safeParse(entry).data;
    const isForged = (network: NxtNetwork): boolean =>
      reported !== undefined && checkTransaction(reported, network).verdict === 'forged';
    if (reported && (named ? [named] : nxtNetworks).every(isForged))
      throw nodeLying(msg('nxt.notGenuine.transactionWithId', { id: reported.transaction }));
  }
}

/** A genuine transaction may still not be the one that was asked for. Returns its id if that cannot be told. */
function refuseAnother(reply: Json, params: Params): string[] {
  const requestType = params.text('requestType');
  if (requestType === 'getTransaction' || requestType === 'retrievePrunedTransaction') {
    const isAsked = params.has('transaction')
      ? reply.transaction === String(params.id('transaction'))
      : reply.fullHash === params.text('fullHash').toLowerCase();
    if (!isAsked) throw nodeLying(msg('nxt.notGenuine.transaction'));
  }
  if (requestType !== 'getTransactionBytes') return [];
  const [id, reported] = [params.id('transaction'), replies.getTransactionBytes.safeParse(reply).data];
  const verdict = reported ? checkBytes(id, reported) : 'forged';
  if (verdict === 'forged') throw nodeLying(msg('nxt.notGenuine.transaction'));
  return verdict === 'unknown' ? [String(id)] : [];
}

/** An upload's signature covers its network's genesis account. */
async function onItsNetwork(client: Client): Promise<Client> {
  const { genesisAccountId } = await client.call('getConstants', {});
  const network = nxtNetworks.find(({ genesisAccount }) => String(genesisAccount) === genesisAccountId);
  if (!network) throw new AppError('wrong-network', msg('nxt.error.unknownNodeNetwork'));
  return { ...client, network };
}

/** A node guesses `type` and `isText` anew before it hashes, and so turns down right data that it did not upload itself. */
async function verifyTaggedData(params: Params, client: Client): Promise<Json> {
  try {
    return await client.raw(params.values);
  } catch (error) {
    if (errorCode(error) !== 'hash-mismatch') throw error;
    const upload = (await refetchTransaction(client, String(params.id('transaction'))))?.transaction;
    const body = uploadOf(taggedDataFrom(params));
    if (upload?.body.kind !== 'upload' || !sameBytes(upload.body.hash, body.hash)) throw error;
    return { ...writePrunableJson({ ...upload, body }), verify: true };
  }
}

function spendingOf(reply: Json, network: NxtNetwork): Answer['spending'] {
  if (reply.broadcasted !== false) return undefined;
  const transaction = readTransactionJson(reply.transactionJSON);
  const { amount, fee, recipient } = transaction;
  const to = recipient === 0n ? undefined : formatAddress(recipient, network);
  const paid = amount > 0n ? formatAmount(amount, network) : undefined;
  const cost = describeCost({ network: inEnglish(network.name), to, paid, fee: formatAmount(fee, network) });
  return { cost, broadcast: Object.entries(broadcastParams(transaction, network)) };
}

/** Opens the network only if a node is asked, so that offline calls work while it is off. */
function onDemand(network: NxtNetwork, clientOf: ClientOf): Client {
  const open = (): Promise<Client> => clientOf(network.id);
  return {
    network,
    call: async (name, params, accept) => (await open()).call(name, params, accept),
    raw: async (params) => (await open()).raw(params),
    close: () => undefined,
  };
}

export async function callApi(
  { requestType, params, networkId, node, verify }: ApiCall,
  { http, clientOf }: Uses,
): Promise<Answer> {
  const values = new URLSearchParams([['requestType', requestType], ...params]);
  if (values.getAll('requestType').length > 1)
    throw new AppError('bad-input', msg('nxt.error.requestTypeTwice'));
  const named = networkId === undefined ? undefined : nxtNetwork(networkId);
  const isOffline =
    CHAINLESS.has(requestType) || (OFFLINE_WITH_KEY.has(requestType) && values.has('publicKey'));
  const hinted = networkByPrefix([values.get('account'), values.get('recipient')]) ?? nxtNetwork('nxt');
  const network = named ?? (node !== undefined || isOffline ? hinted : practiceNxt);
  // Fees and limits differ, so they are checked only against a network that was named.
  if (CHAINLESS.has(requestType) && !named && !values.has('validate')) values.set('validate', 'false');

  const given = new Params(values, network);
  const local = localCall(given);
  // A read sends just its request; before anything is signed, the node must show that it is on this network.
  const checkNodes = local !== undefined && /^(send|upload|extend)/.test(requestType);
  const client =
    node === undefined
      ? onDemand(network, clientOf)
      : createClient({
          http,
          network,
          checkNodes,
          allowTestnet: true,
          endpoints: () => [parseEndpoint(node, network)],
        });
  try {
    const answer = requestType === 'verifyTaggedData' ? verifyTaggedData : local;
    const reply = await (answer ? answer(given, client) : client.raw(values));
    // A node sends an empty file for a message that is unknown, pruned or encrypted.
    if (requestType === 'downloadPrunableMessage' && reply.data === '')
      throw new AppError('no-message', msg('nxt.error.noPrunableMessage'));
    if (requestType.startsWith('download') && typeof reply.data !== 'string')
      throw new AppError('bad-reply', msg('nxt.error.noFileInReply'));
    if (!local) await refuseForged(reply, node === undefined ? network : named);

    // The other local calls answer from the signed transaction alone.
    const claims = local && !requestType.startsWith('getPrunableMessage') ? [] : claimsIn(reply, given);
    let unverified = claims.map(({ id }) => id);
    if (claims.length > 0 && (verify || local || node === undefined)) {
      const isGuessed = !local && !named && node !== undefined;
      unverified = await checkClaims(claims, isGuessed ? await onItsNetwork(client) : client);
    }
    unverified.push(...refuseAnother(reply, given));
    if (verify && unverified.length > 0) throw new AppError('unverifiable', describeUnverified(unverified));
    return { reply, unverified, spending: local && spendingOf(reply, network) };
  } finally {
    client.close();
  }
}
