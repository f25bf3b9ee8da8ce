import { isSafeNumber, parse } from 'lossless-json';
import { MAX_REPLY_DEPTH, MAX_REPLY_VALUES, nestedTooDeep, replyTooLarge } from './limits';

/** Before parsing, which would spend the stack and the memory first. */
function checkShape(text: string): void {
  let [depth, values, inString] = [0, 0, false];
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '"') inString = !inString;
    else if (inString) at += character === '\\' ? 1 : 0;
    else if (character === ']' || character === '}') depth--;
    else if ((character === '[' || character === '{') && ++depth > MAX_REPLY_DEPTH) throw nestedTooDeep();
    else if (character === ',' && ++values > MAX_REPLY_VALUES) throw replyTooLarge();
  }
}

/** A number that a double cannot hold comes back as its digits. Gives nothing for what is not JSON. */
export function parseExactJson(text: string): unknown {
  checkShape(text);
  try {
    return parse(text, null, (digits) => (isSafeNumber(digits) ? Number(digits) : digits));
  } catch {
    return undefined;
  }
}
