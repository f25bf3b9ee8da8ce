import { mnemonicToSeedSync } from '@scure/bip39';
import { describe, expect, test } from 'vitest';
import {
  chash160,
  deviceAddressOf,
  isAddress,
  singleKeyDefinition,
} from '../../../../main/chains/obyte/codec/address';
import {
  jsonHash,
  jsonString,
  sourceHash,
  sourceString,
  storedLength,
} from '../../../../main/chains/obyte/codec/canonical';
import { extractLinks, profileLink } from '../../../../main/chains/obyte/codec/chat-links';
import {
  commissionsOf,
  composeUnit,
  oversizeFee,
  signUnit,
} from '../../../../main/chains/obyte/codec/compose';
import { decrypt, encrypt, openMail, signed } from '../../../../main/chains/obyte/codec/device-message';
import { derivesAlike, keyPairOf, keysUnder, sign, verify } from '../../../../main/chains/obyte/codec/keys';
import { inputsOf, outputsOf } from '../../../../main/chains/obyte/codec/payments';
import { matchAttestation, publicPart, withhold } from '../../../../main/chains/obyte/codec/private-profile';
import { ballHash, checkHashes, hashToSign, unitHash } from '../../../../main/chains/obyte/codec/unit';
import { parseUri } from '../../../../main/chains/obyte/codec/uri';
import { vectors } from '../../../support/obyte/recordings';
import { minTpsFee } from '../../../support/obyte/validate';
import { createKeychain } from '../../../../main/vault/keychain';

const bytes = (hex) => Buffer.from(hex, 'hex');
const pair = (hex) => keyPairOf(bytes(hex));

function keyAt(keychain, path) {
  const [, parent, index] = /^(.*)\/(\d+)$/.exec(path) ?? [];
  return parent ? keysUnder(keychain, parent)(Number(index)) : keyPairOf(keychain.keyAt(path, 'unpadded'));
}

test('keys are the official wallets’, also where those leave BIP32', () => {
  for (const wallet of [...vectors.keys, ...vectors.keys_leading_zero]) {
    const seed = mnemonicToSeedSync(wallet.mnemonic);
    const keychain = createKeychain(() => seed);
    expect(derivesAlike(keychain)).toBe(!wallet.key_with_leading_zero_byte);
    expect(deviceAddressOf(keyAt(keychain, wallet.device.path).pubkey)).toBe(wallet.device.device_address);
    for (const { path, priv_hex, address } of wallet.addresses) {
      const { secret, pubkey } = keyAt(keychain, path);
      expect(Buffer.from(secret).toString('hex')).toBe(priv_hex);
      expect(chash160(singleKeyDefinition(pubkey))).toBe(address);
    }
  }
});

test('addresses', () => {
  for (const { value, chash160: expected } of vectors.chash160) expect(chash160(value)).toBe(expected);
  for (const { string, valid_address } of vectors.address_validity)
    expect(isAddress(string)).toBe(valid_address);
});

test('both canonical forms, their hashes and lengths', () => {
  const forms = {
    source_string: sourceString,
    source_hash: sourceHash,
    json_string: jsonString,
    json_hash: jsonHash,
  };
  for (const vector of vectors.hashes) {
    for (const [name, form] of Object.entries(forms)) {
      if (vector[name] === null) expect(() => form(vector.value)).toThrow(/cannot carry/);
      else expect(form(vector.value)).toBe(vector[name]);
    }
    expect(storedLength(vector.value)).toBe(vector.length_with_keys);
  }
  for (const { request, tag } of vectors.request_tags) expect(jsonHash(request)).toBe(tag);
  for (const ball of vectors.balls) expect(ballHash(ball)).toBe(ball.ball);
});

test('oversize and congestion fees', () => {
  for (const each of vectors.tps_fee_formula.cases)
    expect(minTpsFee(each.tps, each)).toBe(each.min_fee_per_unit);
  for (const { size, threshold_size, fee } of vectors.oversize_fee)
    expect(oversizeFee(size, threshold_size)).toBe(fee);
});

test('signatures are deterministic, and a high S fails', () => {
  for (const { priv_hex, pubkey, hash_hex, signature, high_s_twin } of vectors.signatures) {
    expect(sign(bytes(hash_hex), bytes(priv_hex))).toBe(signature);
    expect(verify(bytes(hash_hex), signature, pubkey)).toBe(true);
    expect(verify(bytes(hash_hex), high_s_twin, pubkey)).toBe(false);
  }
});

describe('units that a real hub accepted', () => {
  const secretOf = (address) => bytes(vectors.unit_keys[address]);

  test.each(vectors.units)('$name: sizes, signature and hash', ({ unit, hash_to_sign_hex, ...expected }) => {
    const { headers_commission, payload_commission } = expected;
    expect(commissionsOf(unit)).toEqual({ headers_commission, payload_commission });
    expect(hashToSign(unit).toString('hex')).toBe(hash_to_sign_hex);
    expect(signUnit({ ...unit, unit: '' }, secretOf)).toEqual(unit);
  });

  // Satchel moves assets but does not issue them.
  const composable = vectors.units.filter(({ name }) => name !== 'asset issue');
  test.each(composable)('$name: is composed to the byte', ({ unit, parents_reply, input_total }) => {
    const changeAddress = unit.authors[0].address;
    const coins = unit.messages.flatMap((message) => {
      const only = { ...unit, messages: [message] };
      const asset = message.payload.asset ?? 'base';
      const sum =
        asset === 'base'
          ? BigInt(input_total)
          : outputsOf(only).reduce((all, { amount }) => all + amount, 0n);
      return inputsOf(only).map((input, index) => ({ ...input, asset, amount: index === 0 ? sum : 0n }));
    });
    const composed = composeUnit({
      ...vectors.about.network,
      quote: parents_reply,
      thresholdSize: vectors.about.network.threshold_size,
      authors: unit.authors.map(({ authentifiers: _, ...author }) => author),
      posts: unit.messages.filter(({ app }) => app !== 'payment'),
      transfers: outputsOf(unit).filter(({ address }) => address !== changeAddress),
      coins,
      changeAddress,
    });
    expect(signUnit(composed.unit, secretOf)).toEqual(unit);
  });
});

test('units of older versions, whole and voided', () => {
  for (const { unit, hash_to_sign_hex, same_unit_voided } of vectors.legacy_units.cases) {
    checkHashes(unit);
    expect(hashToSign(unit).toString('hex')).toBe(hash_to_sign_hex);
    expect(unitHash(same_unit_voided)).toBe(unit.unit);
  }
});

test('a private profile, with a field withheld', () => {
  const { src_profile, salt, profile_hash, user_id, unit, payload_hash, ...vector } = vectors.private_profile;
  expect(withhold(src_profile, [])).toEqual(vector.hidden_profile);
  expect(publicPart(src_profile, salt)).toEqual({ profile_hash, user_id });
  const shown = {
    unit,
    payload_hash,
    src_profile: withhold(src_profile, ['first_name', 'last_name', 'country']),
  };
  expect(profileLink(shown)).toBe(vector.chat_link_with_dob_hidden);

  const [{ profile }] = extractLinks(vector.chat_link_with_dob_hidden).links;
  const attestation = vectors.units.find((each) => each.unit_hash === unit).unit;
  expect(matchAttestation(profile, attestation).attestor).toBe(attestation.authors[0].address);
  profile.src_profile.country[0] = 'FI';
  expect(() => matchAttestation(profile, attestation)).toThrow(/not the one that was attested/);
});

describe('device messages', () => {
  const {
    login,
    temp_pubkey_package,
    encrypt: letters,
    two_layers,
    received_from_headless_obyte,
  } = vectors.device;
  const device = pair(vectors.device.priv_hex);
  const keys = { device, tempKeys: [pair(vectors.device.temp_priv_hex)] };

  test('are signed and encrypted to the byte', () => {
    for (const { message } of [login, temp_pubkey_package, ...letters.map(({ deliver }) => deliver)]) {
      const { signature: _, ...fields } = message;
      expect(signed(fields, device)).toEqual(message);
    }
    for (const { plaintext, encrypted_package: sealed, ...vector } of [
      ...letters,
      ...Object.values(two_layers),
    ]) {
      const fixed = { ephemeral: pair(vector.ephemeral_priv_hex), iv: Buffer.from(sealed.iv, 'base64') };
      expect(encrypt(plaintext, sealed.dh.recipient_ephemeral_pubkey, fixed)).toEqual(sealed);
      expect(decrypt(sealed, [pair(vector.recipient_priv_hex)])).toBe(plaintext);
    }
  });

  test('from a real wallet open, and are refused once changed', () => {
    for (const mail of received_from_headless_obyte) {
      expect(openMail(mail, keys).message).toEqual(mail.plaintext);
      const message = { ...mail.message, pubkey: device.pubkey };
      expect(() => openMail({ ...mail, message }, keys)).toThrow(/does not match its hash/);
      expect(() => openMail({ message, message_hash: sourceHash(message) }, keys)).toThrow(
        /signature is wrong/,
      );
    }
  });

  test('may not name another sender, nor be wrapped without end', () => {
    const sender = pair(vectors.keys[0].device.priv_hex);
    const wrapped = (content, layers) =>
      layers === 0
        ? content
        : wrapped({ encrypted_package: encrypt(JSON.stringify(content), device.pubkey) }, layers - 1);
    function open(from, layers) {
      const letter = { from: deviceAddressOf(from.pubkey), device_hub: 'hub', subject: 'text', body: 'hi' };
      const message = signed({ ...wrapped(letter, layers), to: deviceAddressOf(device.pubkey) }, sender);
      return openMail({ message, message_hash: sourceHash(message) }, keys).message.body;
    }
    expect(open(sender, 3)).toBe('hi');
    expect(() => open(sender, 4)).toThrow(/too many times/);
    expect(() => open(device, 1)).toThrow(/false sender/);
  });
});

test.each(vectors.uris)('the link $uri', ({ uri, parsed, error }) => {
  if (uri.startsWith('obyte-tn:')) return expect(parseUri(uri).testnet).toBe(true);
  // The official wallet reads an asset that is not percent-encoded as a request for bytes.
  if (error || uri.endsWith('Y=')) return expect(() => parseUri(uri)).toThrow(/link cannot be used/);
  const link = parseUri(uri);
  if (parsed.type === 'pairing')
    return expect(link.code).toEqual({
      pubkey: parsed.pubkey,
      hub: parsed.hub,
      secret: parsed.pairing_secret,
    });
  const { type, app, ...payload } = parsed;
  if (type === 'data') return expect(link.posts).toEqual([{ app, payload }]);
  expect(link.address).toBe(parsed.address);
  expect(link.from).toBe(parsed.from_address);
  expect(link.posts.map((post) => btoa(JSON.stringify(post.payload)))[0]).toBe(parsed.base64data);
  expect(Object.fromEntries(link.transfers.map(({ asset, amount }) => [asset, Number(amount)]))).toEqual({
    ...(parsed.amount && { [parsed.asset]: parsed.amount }),
    ...parsed.additional_assets,
  });
});
