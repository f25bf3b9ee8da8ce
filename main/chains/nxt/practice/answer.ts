import { ApiError, asRejection } from '../api/api-error';
import { Params } from '../api/params';
import type { Json } from '../codec/fields';
import { TYPES } from '../codec/transaction';
import { chainRoutes } from './chain-routes';
import { dataRoutes } from './data-routes';
import { prune } from './forge';
import { messageRoutes } from './message-routes';
import { Download, type Answer, type Routes } from './route';
import type { ChainStore } from './store';
import { transactionRoutes } from './transaction-routes';

const names = (text: string): Set<string> => new Set(text.split(' '));
const POST_ONLY = names(
  'broadcastTransaction sendTransaction retrievePrunedTransaction sendMoney sendMessage uploadTaggedData extendTaggedData requestFunds',
);
const UNPINNED = names(
  'getBlockchainStatus getConstants getTime calculateFullHash encryptTo decryptFrom getSharedKey',
);
const CHAINLESS = names(
  'getConstants getTime calculateFullHash parseTransaction signTransaction sendTransaction',
);
const TAKE_FILE = names('uploadTaggedData extendTaggedData verifyTaggedData');

const canBePinned = (name: string): boolean => !POST_ONLY.has(name) && !UNPINNED.has(name);

function describeCall(name: string): Json {
  return {
    enabled: true,
    requirePost: POST_ONLY.has(name),
    requirePassword: name === 'sendTransaction',
    requireBlockchain: !CHAINLESS.has(name),
    requireFullClient: false,
    allowRequiredBlockParameters: canBePinned(name),
    ...(TAKE_FILE.has(name) && { fileParameter: 'file' }),
  };
}

function describeTypes(): Json {
  const types: Record<number, { subtypes: Json }> = {};
  for (const known of Object.values(TYPES)) {
    const recipient = {
      canHaveRecipient: known.type !== TYPES.upload.type,
      mustHaveRecipient: known === TYPES.payment,
    };
    (types[known.type] ??= { subtypes: {} }).subtypes[known.subtype] = {
      ...known,
      ...recipient,
      isPhasable: false,
      isPhasingSafe: false,
    };
  }
  return types;
}

function getConstants(_params: Params, store: ChainStore): Json {
  const { epochMs, genesisAccount, limits } = store.network;
  return {
    epochBeginning: epochMs,
    genesisAccountId: String(genesisAccount),
    genesisBlockId: store.blockAt(0)?.id,
    maxArbitraryMessageLength: limits.message,
    maxPrunableMessageLength: limits.prunable,
    maxTaggedDataDataLength: limits.taggedData,
    maxBlockPayloadLength: limits.transaction,
    maxPhasingDuration: 0,
    disabledAPIs: [[]],
    disabledAPITags: [],
    requestTypes: Object.fromEntries([...routes.keys()].map((name) => [name, describeCall(name)])),
    transactionTypes: describeTypes(),
  };
}

const routes: Map<string, Routes[string]> = new Map(
  Object.entries({ ...chainRoutes, ...transactionRoutes, ...messageRoutes, ...dataRoutes, getConstants }),
);

/** Fails unless the chain is the one that the caller has seen, and gives what the reply then carries. */
function checkPins(params: Params, store: ChainStore): Json {
  const required = params.has('requireBlock') && String(params.id('requireBlock'));
  if (required && store.blocks('WHERE id = ?', [required]).length === 0)
    throw new ApiError('required-block-missing', 'The required block is not in the chain');
  if (!params.has('requireLastBlock')) return required ? { lastBlock: store.tip().id } : {};
  if (String(params.id('requireLastBlock')) !== store.tip().id)
    throw new ApiError('last-block-differs', 'Another block is the last');
  return {};
}

async function follow(route: Routes[string], params: Params, store: ChainStore): Promise<Answer> {
  try {
    return await route(params, store);
  } catch (error) {
    throw asRejection(error);
  }
}

export async function answer(store: ChainStore, method: string, values: URLSearchParams): Promise<Answer> {
  const started = Date.now();
  const params = new Params(values, store.network);
  const name = params.optional('requestType') ?? '';
  const route = routes.get(name);
  try {
    if (!route) throw new ApiError('unknown-request', 'Unknown requestType');
    if (values.has('secretPhrase'))
      throw new ApiError('not-allowed', 'This node takes no secretPhrase. Sign and decrypt locally.');
    if (POST_ONLY.has(name) && method !== 'POST')
      throw new ApiError('unknown-request', 'This call needs POST');
    prune(store);
    const pins = canBePinned(name) ? checkPins(params, store) : {};
    const reply = await follow(route, params, store);
    return reply instanceof Download
      ? reply
      : { ...reply, ...pins, requestProcessingTime: Date.now() - started };
  } catch (error) {
    if (error instanceof ApiError) return error.reply;
    throw error;
  }
}
