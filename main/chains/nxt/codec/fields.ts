import { z } from 'zod';
import { t } from '../../../../shared/messages/translate';
import { parseId } from './address';
import { isHex } from './bytes';

// The API's field types. They stay strings and numbers here, so that a reply can be passed on as it came.
export const IdField = z
  .string()
  .refine((text) => parseId(text) !== undefined, t('nxt.error.expected64Bits'));
export const IntField = z
  .int()
  .min(0)
  .max(2 ** 32 - 1);
export const HexField = z.string().refine(isHex, t('common.error.expectedHex'));
export const HashField = HexField.length(64);
export const SignatureField = HexField.length(128);

export type Json = Record<string, unknown>;
