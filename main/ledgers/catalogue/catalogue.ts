import type { CatalogueFilter, PublishedFile } from '../../../shared/contract/catalogue';

/**
 * A network's limits on a file. They are known with no server, so a file can be measured while the network is
 * off.
 */
export interface CatalogueLimits {
  maxBytes: number;
  /** In UTF-16 units. A longer file name is cut. */
  maxFileNameLength: number;
  /** Every node keeps a file this long at least. */
  keptSeconds: number;
}

/** A file within the network's limits, and its labels as the user typed them. */
export interface Publication {
  name: string;
  description: string;
  tags: string;
  channel: string;
  fileName: string;
  bytes: Uint8Array;
}

/** The files that are published on one network. `Content` is what an order to its wallet carries. */
export interface Catalogue<Content> {
  /** Newest first, from page 0. */
  browse(filter: CatalogueFilter, page: number): Promise<{ files: PublishedFile[]; more: boolean }>;
  /** The most used tags, or those that begin with `prefix`. */
  tags(prefix: string): Promise<{ tag: string; count: number }[]>;
  /** Throws unless the download is the file that its publisher signed. */
  download(id: string): Promise<{ fileName: string; bytes: Uint8Array; publisher: string }>;
  /** What to draft to publish a file. Throws if the network would not take its labels. */
  publishContent(publication: Publication): Content;
  /** What to draft to have a file kept for longer. */
  extendContent(id: string): Promise<Content>;
}
