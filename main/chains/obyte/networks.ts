import type { Asset } from '../../../shared/contract/networks';
import { AppError } from '../../../shared/errors';
import { msg, type Text } from '../../../shared/messages/message';
import { COIN } from '../../ledgers/ledger';
import { parseUrl } from '../../support/network/parse-url';

export const GBYTE: Asset = { id: COIN, symbol: 'GBYTE', name: 'Gigabyte', decimals: 9 };

export interface ObyteNetwork {
  id: string;
  name: Text;
  kind: 'main' | 'test';
  version: string;
  alt: string;
  hub: string;
  /** The first is the one that we write. */
  schemes: [string, string];
  /** The list that the network began its elections with. The user is asked before any other is trusted. */
  witnesses: string[];
}

export const MAINNET: ObyteNetwork = {
  id: 'obyte',
  name: 'Obyte',
  kind: 'main',
  version: '4.0',
  alt: '1',
  hub: 'wss://obyte.org/bb',
  schemes: ['obyte', 'byteball'],
  witnesses: [
    '2TO6NYBGX3NF5QS24MQLFR7KXYAMCIE5',
    '4GDZSXHEFVFMHCUCSHZVXBVF5T2LJHMU',
    'APABTE2IBKOIHLS2UNK6SAR4T5WRGH2J',
    'DXYWHSZ72ZDNDZ7WYZXKWBBH425C6WZN',
    'FAB6TH7IRAVHDLK2AAWY5YBE6CEBUACF',
    'FOPUBEUPBC6YLIQDLKL6EW775BMV7YOH',
    'GFK3RDAPQLLNCMQEVGGD2KCPZTLSG3HN',
    'I2ADHGP4HL6J37NQAD73J7E5SKFIXJOT',
    'JMFXY26FN76GWJJG7N36UI2LNONOGZJV',
    'JPQKPRI5FMTQRJF4ZZMYZYDQVRD55OTC',
    'TKT4UESIKTTRALRRLWS4SENSTJX6ODCW',
    'UE25S4GRWZOLNXZKY4VWFHNJZWUSYCQC',
  ],
};

const TESTNET: ObyteNetwork = {
  id: 'obyte-testnet',
  name: msg('obyte.testnetName'),
  kind: 'test',
  version: '4.0t',
  alt: '2',
  hub: 'wss://obyte.org/bb-test',
  schemes: ['obyte-tn', 'byteball-tn'],
  witnesses: [
    '2FF7PSL7FYXVU5UIQHCVDTTPUOOG75GX',
    '2GPBEZTAXKWEXMWCTGZALIZDNWS5B3V7',
    '4H2AMKF6YO2IWJ5MYWJS3N7Y2YU2T4Z5',
    'DFVODTYGTS3ILVOQ5MFKJIERH6LGKELP',
    'ERMF7V2RLCPABMX5AMNGUQBAH4CD5TK4',
    'F4KHJUCLJKY4JV7M5F754LAJX4EB7M4N',
    'IOF6PTBDTLSTBS5NWHUSD7I2NHK3BQ2T',
    'O4K4QILG6VPGTYLRAI2RGYRFJZ7N2Q2O',
    'OPNUXBRSSQQGHKQNEPD2GLWQYEUY5XLD',
    'PA4QK46276MJJD5DBOLIBMYKNNXMUVDP',
    'RJDYXC4YQ4AZKFYTJVCR5GQJF5J6KPRI',
    'WELOXP3EOA75JWNO6S5ZJHOO3EYFKPIR',
  ],
};

export const NETWORKS = [MAINNET, TESTNET];

export function obyteNetwork(networkId: string): ObyteNetwork {
  const network = NETWORKS.find(({ id }) => id === networkId);
  if (!network)
    throw new AppError(
      'unknown-network',
      msg('obyte.error.unknownNetwork', { networkId: networkId.slice(0, 40) }),
    );
  return network;
}

/** A hub as pairing codes name it. */
export function hubName(url: string): string {
  return url.replace(/^wss?:\/\//, '').replace(/\/$/, '');
}

export function parseHubUrl(text: string): string {
  const url = text.includes('://') ? text : `wss://${text}`;
  if (/^wss?:\/\/[^\s#@]+$/.test(url) && parseUrl(url)) return url;
  throw new AppError('bad-endpoint', msg('obyte.error.badHubAddress'));
}
