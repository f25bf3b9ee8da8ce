import type { PostData, PostForm } from '../../../../shared/contract/posts';
import { msg } from '../../../../shared/messages/message';
import type { Account, Content } from '../../../ledgers/ledger';
import type { Posts } from '../../../ledgers/posts/posts';
import type { Database } from '../../../storage/database';
import type { Keychain } from '../../../vault/keychain';
import { badPost, parsePosts } from '../codec/posts';
import { blind, publicPart, type BlindedFields } from '../codec/private-profile';
import type { LightClient } from '../light-client';
import { parseAddress, readAccount } from '../wallet/account-keys';
import { asContent } from '../wallet/intent';
import { openUnitStore } from '../wallet/unit-store';
import { postsAbout, readPoll } from './look-up';
import { postsIn, viewPost } from './post-view';

const MAX_OWN_UNITS = 30;

function toRecord(fields: { name: string; value: string }[]): Record<string, string> {
  const filled = fields
    .map(({ name, value }) => [name.trim(), value.trim()] as const)
    .filter((pair) => pair.join(''));
  if (filled.length === 0) throw badPost(msg('obyte.error.noFields'));
  if (filled.some((pair) => pair.includes(''))) throw badPost(msg('obyte.error.incompleteField'));
  if (new Set(filled.map(([name]) => name)).size < filled.length)
    throw badPost(msg('obyte.error.repeatedField'));
  return Object.fromEntries(filled);
}

/** Contracts compare a feed's whole numbers as numbers. Anything else, a fraction too, is posted as text. */
function feedValue(value: string): string | number {
  return Number.isSafeInteger(Number(value)) && String(Number(value)) === value ? Number(value) : value;
}

function parseJson(json: string): unknown {
  try {
    return JSON.parse(json, (_key, value: unknown) => {
      if (typeof value === 'number' && Math.abs(value) > Number.MAX_SAFE_INTEGER) throw new RangeError();
      return value;
    });
  } catch {
    throw badPost(msg('obyte.error.badJson'));
  }
}

function payloadOf(form: PostForm, hide: (fields: Record<string, string>) => object): unknown {
  switch (form.kind) {
    case 'text':
      return form.text;
    case 'data':
      return parseJson(form.json);
    case 'data_feed':
      return Object.fromEntries(
        Object.entries(toRecord(form.fields)).map(([name, value]) => [name, feedValue(value)]),
      );
    case 'profile':
      return toRecord(form.fields);
    case 'poll':
      if (!form.question.trim()) throw badPost(msg('obyte.error.noQuestion'));
      return {
        question: form.question.trim(),
        choices: form.choices.map((choice) => choice.trim()).filter(Boolean),
      };
    case 'vote':
      return { unit: form.pollId.trim(), choice: form.choice };
    case 'attestation': {
      const fields = toRecord(form.fields);
      return { address: parseAddress(form.address), profile: form.private ? hide(fields) : fields };
    }
  }
}

function contentOf(forms: PostForm[], keychain: Pick<Keychain, 'deriveKey'>): Content {
  const privateFields: BlindedFields[] = [];
  function hide(fields: Record<string, string>): object {
    if (Object.keys(fields).length > 100) throw badPost(msg('obyte.error.tooManyFields'));
    const blinded = blind(fields);
    privateFields.push(blinded);
    return publicPart(blinded, Buffer.from(keychain.deriveKey('obyte-attestor-salt')).toString('base64'));
  }
  const posts = parsePosts(forms.map((form) => ({ app: form.kind, payload: payloadOf(form, hide) })));
  return asContent({ transfers: [], posts, privateFields });
}

export function storedPosts(db: Database, account: Account): PostData[] {
  return openUnitStore(db, account.networkId, readAccount(account).main)
    .latestPosts(MAX_OWN_UNITS)
    .flatMap((entry) => postsIn(entry.unit).map((message) => viewPost(entry, message)))
    .sort((a, b) => b.time - a.time);
}

export function createPosts(client: LightClient, keychain: Pick<Keychain, 'deriveKey'>): Posts {
  return {
    contentOf: (forms) => contentOf(forms, keychain),
    poll: (pollId) => readPoll(client, pollId.trim()),
    about: async (address) => postsAbout(client, parseAddress(address)),
  };
}
