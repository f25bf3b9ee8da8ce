import { z } from 'zod';
import { commonErrors } from '../../../../shared/text/errors/common';
import { nxtErrors } from '../../../../shared/text/errors/nxt';
import { parseId } from './address';
import { isHex } from './bytes';

// The API's field types. They stay strings and numbers here, so that a reply can be passed on as it came.
export const IdField = z.string().refine((text) => parseId(text) !== undefined, nxtErrors.expected64Bits);
export const IntField = z
  .int()
  .min(0)
  .max(2 ** 32 - 1);
export const HexField = z.string().refine(isHex, commonErrors.expectedHex);
export const HashField = HexField.length(64);
export const SignatureField = HexField.length(128);

export type Json = Record<string, unknown>;
