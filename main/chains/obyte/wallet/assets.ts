import { z } from 'zod';
import type { Asset } from '../../../../shared/contract/networks';
import { AppError } from '../../../../shared/errors';
import { msg } from '../../../../shared/messages/message';
import { t } from '../../../../shared/messages/translate';
import { BYTES, Hash, type Joint } from '../codec/unit';
import { isRefusal } from '../hub/refusal';
import type { LightClient } from '../light-client';
import { GBYTE } from '../networks';

const MAX_REMEMBERED = 1000;
const PLAIN_NAME = /^[\w .$+-]{1,40}$/;
const LIKE_THE_COIN = /^[gmk]?[\s.-]*(b|bytes?|gigabytes?)$/i;

const Metadata = z.object({
  asset: z.string(),
  name: z.string(),
  decimals: z.coerce.number().int().min(0).max(18).default(0),
});
const Rules = z.object({
  is_private: z.boolean(),
  fixed_denominations: z.boolean(),
  cosigned_by_definer: z.boolean().optional(),
});

function payloadOf(joint: Joint | undefined, app: string): unknown {
  return joint?.unit.messages?.find((message) => message.app === app)?.payload;
}

function unnamed(id: string): Asset {
  return { id, symbol: `${id.slice(0, 8)}…`, name: t('obyte.unnamedAsset'), decimals: 0 };
}

/** The name and decimals are those of the registry that the hub points to. */
async function lookUp(client: LightClient, id: string): Promise<Asset> {
  const rules = Hash.safeParse(id).success
    ? Rules.safeParse(payloadOf(await client.fetch(id), 'asset')).data
    : undefined;
  if (!rules) throw new AppError('unknown-asset', msg('obyte.error.noSuchAsset'));
  if (rules.is_private || rules.fixed_denominations || rules.cosigned_by_definer)
    throw new AppError('unsupported-asset', msg('obyte.error.unsupportedAsset'));
  try {
    const { metadata_unit, suffix } = await client.request('hub/get_asset_metadata', id);
    const metadata = Metadata.safeParse(payloadOf(await client.fetch(metadata_unit), 'data')).data;
    if (metadata?.asset !== id) return unnamed(id);
    const { decimals } = metadata;
    const name = (suffix ? `${metadata.name}.${suffix}` : metadata.name).trim();
    const isFit = PLAIN_NAME.test(name) && !LIKE_THE_COIN.test(name);
    return isFit ? { id, symbol: name, name, decimals } : { ...unnamed(id), decimals };
  } catch (error) {
    if (isRefusal(error, /no metadata/)) return unnamed(id);
    throw error;
  }
}

const remembered = new WeakMap<LightClient, Map<string, Asset>>();

export async function describeAsset(client: LightClient, id: string): Promise<Asset> {
  if (id === BYTES) return GBYTE;
  const known = remembered.get(client) ?? new Map<string, Asset>();
  remembered.set(client, known);
  const asset = known.get(id) ?? (await lookUp(client, id));
  if (known.size < MAX_REMEMBERED) known.set(id, asset);
  return asset;
}

/** For showing amounts: an asset that cannot be looked up goes by its id. */
export async function assetNamer(client: LightClient, ids: string[]): Promise<(id: string) => Asset> {
  const wanted = [...new Set(ids)].slice(0, 32);
  const found = await Promise.all(wanted.map((id) => describeAsset(client, id).catch(() => undefined)));
  return (id) => (id === BYTES ? GBYTE : (found[wanted.indexOf(id)] ?? unnamed(id)));
}
