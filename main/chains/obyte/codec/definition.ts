import { z } from 'zod';
import { verify } from './keys';

const MAX_DEPTH = 16;

// Any other kind of condition needs the whole DAG to evaluate, and counts as unmet.
const Condition = z.union([
  z.tuple([z.literal('sig'), z.object({ pubkey: z.string() })]),
  z.tuple([z.enum(['or', 'and']), z.array(z.unknown()).min(1).max(100)]),
  z.tuple([
    z.literal('r of set'),
    z.object({ required: z.int().positive(), set: z.array(z.unknown()).max(100) }),
  ]),
  z.tuple([
    z.literal('weighted and'),
    z.object({
      required: z.int().positive(),
      set: z.array(z.object({ value: z.unknown(), weight: z.int().positive() })).max(100),
    }),
  ]),
]);

/** Whether these signatures over `hash` are enough for an address with this definition. */
export function satisfies(
  definition: unknown,
  signatures: Record<string, string> | undefined,
  hash: Uint8Array,
): boolean {
  function isMet(node: unknown, path: string, depth: number): boolean {
    const condition = Condition.safeParse(node).data;
    if (!condition || depth > MAX_DEPTH) return false;
    const partIsMet = (part: unknown, index: number): boolean => isMet(part, `${path}.${index}`, depth + 1);
    switch (condition[0]) {
      case 'sig': {
        const signature = signatures?.[path];
        return signature !== undefined && verify(hash, signature, condition[1].pubkey);
      }
      case 'or':
        return condition[1].some(partIsMet);
      case 'and':
        return condition[1].every(partIsMet);
      case 'r of set':
        return condition[1].set.filter(partIsMet).length >= condition[1].required;
      case 'weighted and': {
        const met = condition[1].set.filter(({ value }, index) => partIsMet(value, index));
        return met.reduce((sum, { weight }) => sum + weight, 0) >= condition[1].required;
      }
    }
  }
  return isMet(definition, 'r', 0);
}
