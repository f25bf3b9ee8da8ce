import { webcrypto } from 'node:crypto';

// The Node 18 inside older Electrons has no global `crypto`, which the `@noble` libraries need.
globalThis.crypto ??= webcrypto as Crypto;
