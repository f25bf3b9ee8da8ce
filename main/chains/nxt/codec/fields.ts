import { z } from 'zod';
import { parseId } from './address';
import { isHex } from './bytes';

// The API's field types. They stay strings and numbers here, so that a reply can be passed on as it came.
export const IdField = z.string().refine((text) => parseId(text) !== undefined, 'expected a 64-bit number');
export const IntField = z
  .int()
  .min(0)
  .max(2 ** 32 - 1);
export const HexField = z.string().refine(isHex, 'expected hex');
export const HashField = HexField.length(64);
export const SignatureField = HexField.length(128);

export const JsonObject = z.record(z.string(), z.unknown());
export type Json = z.infer<typeof JsonObject>;
