import type { Asset } from '../../shared/contract/networks';
import { AppError } from '../../shared/errors';
import { msg } from '../../shared/messages/message';
import { t } from '../../shared/messages/translate';
import type { Context } from '../context';
import type { Ledgers } from '../ledgers/feature';

const MAX_TOKENS = 200;

/** An asset as a linked wallet's request names it. */
export interface WireAsset {
  scope: string;
  network: string;
  networkId: string;
  asset: Asset;
}

export interface Assets {
  builtIn(networkId: string): Asset[];
  /** The coin first. */
  list(networkId: string): Asset[];
  /** Whether the asset was ever described, even if the user has removed it since. */
  isKnown(networkId: string, assetId: string): boolean;
  /** For showing: an asset that nobody has described is counted in its smallest units. */
  describe(networkId: string, assetId: string): Asset;
  add(networkId: string, token: Asset): Asset;
  remove(networkId: string, assetId: string): void;
  onWire(): WireAsset[];
  /** An absent network means `mainnet`. Never falls back to another asset or network. */
  fromWire(scope: string, network: string | undefined): WireAsset | undefined;
}

export function createAssets(
  { db, events }: Pick<Context, 'db' | 'events'>,
  ledgers: Pick<Ledgers, 'network' | 'list'>,
): Assets {
  function builtIn(networkId: string): Asset[] {
    const { coin, tokens = [] } = ledgers.network(networkId);
    return [coin, ...tokens];
  }

  const added = (networkId: string): Asset[] =>
    db.all<Asset>(
      'SELECT id, symbol, name, decimals FROM wallet_tokens WHERE network_id = ? AND listed ORDER BY rowid',
      [networkId],
    );

  const find = (networkId: string, assetId: string): Asset | undefined =>
    builtIn(networkId).find(({ id }) => id === assetId) ??
    db.get<Asset>('SELECT id, symbol, name, decimals FROM wallet_tokens WHERE network_id = ? AND id = ?', [
      networkId,
      assetId,
    ]);

  const list = (networkId: string): Asset[] => [...builtIn(networkId), ...added(networkId)];

  const onWire = (): WireAsset[] =>
    ledgers
      .list()
      .filter(({ capabilities }) => capabilities.includes('wallet'))
      .flatMap(({ id: networkId, wireName: network = networkId }) => [
        ...builtIn(networkId).map((asset) => ({ scope: asset.symbol, network, networkId, asset })),
        // An added token goes by its id, since its symbol is only its own claim.
        ...added(networkId).map((asset) => ({ scope: asset.id, network, networkId, asset })),
      ]);

  return {
    builtIn,
    list,
    isKnown: (networkId, assetId) => find(networkId, assetId) !== undefined,
    describe: (networkId, id) =>
      find(networkId, id) ?? { id, symbol: t('payments.unknownAsset'), name: id, decimals: 0 },
    add(networkId, token) {
      const present = list(networkId);
      const same = present.find(({ id }) => id === token.id);
      if (same) return same;
      if (present.length >= MAX_TOKENS)
        throw new AppError('too-many-tokens', msg('payments.error.tooManyTokens', { max: MAX_TOKENS }));
      // Anyone can give a token the name of another, so the second of a name carries a piece of its id.
      const isTaken = present.some(({ symbol }) => symbol.toLowerCase() === token.symbol.toLowerCase());
      const symbol = isTaken ? `${token.symbol} (${token.id.slice(0, 8)}…)` : token.symbol;
      db.run(
        'INSERT OR REPLACE INTO wallet_tokens (network_id, id, symbol, name, decimals, listed) VALUES (?, ?, ?, ?, ?, 1)',
        [networkId, token.id, symbol, token.name, token.decimals],
      );
      events.emit('wallet.changed');
      return { ...token, symbol };
    },
    remove(networkId, assetId) {
      // The row stays, since the history still needs its name and decimals.
      db.run('UPDATE wallet_tokens SET listed = 0 WHERE network_id = ? AND id = ?', [networkId, assetId]);
      events.emit('wallet.changed');
    },
    onWire,
    fromWire: (scope, network = 'mainnet') =>
      onWire().find((wire) => wire.network === network && wire.scope.toLowerCase() === scope.toLowerCase()),
  };
}
