import type {
  AddressPageData,
  BlockList,
  BlockName,
  BlockPageData,
  ExplorerTarget,
  TransactionPageData,
} from '../../../shared/contract/explorer';

export interface Paging {
  /** The `next` of the page before; absent for the first. A caller can alter a cursor, so parse it. */
  cursor: string | undefined;
  limit: number;
}

/**
 * How one network is browsed. It needs no wallet, and is only called while the network is on.
 * A look-up gives `undefined` for what the node does not have, and only gets ids that `interpret` gave.
 */
export interface Explorer {
  /** What this ledger calls its blocks. A unit is both a block and a transaction, under one id. */
  blockName: BlockName;
  /** What a trimmed height, id, hash or address could be, likeliest first; empty if nothing. Asks no node. */
  interpret(query: string): ExplorerTarget[] | Promise<ExplorerTarget[]>;
  /** Newest first. */
  latest(paging: Paging): Promise<BlockList>;
  /** `paging` is over the block's transactions. */
  block(id: string, paging: Paging): Promise<BlockPageData | undefined>;
  transaction(id: string): Promise<TransactionPageData | undefined>;
  address(address: string): Promise<AddressPageData | undefined>;
}
