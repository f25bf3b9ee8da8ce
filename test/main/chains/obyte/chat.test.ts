import { expect, onTestFinished, test, vi } from 'vitest';
import { deviceAddressOf } from '../../../../main/chains/obyte/codec/address';
import { encrypt, signed } from '../../../../main/chains/obyte/codec/device-message';
import { parsePairingCode } from '../../../../main/chains/obyte/codec/uri';
import { chatOf, codeOf, conversationsOf, paired, start } from '../../../support/obyte/chats';
import { signerNamed } from '../../../support/obyte/dag';
import { HANG_UP } from '../../../support/obyte/hub';
import { OBYTE, profileOn, STRANGER, testHub } from '../../../support/obyte/profiles';
import { PASSWORD } from '../../../support/wallet';

const base64 = (value) => btoa(JSON.stringify(value));

test('mail waits for a locked wallet, outlives lost replies and a restart, and replays double nothing', async () => {
  const { hub, ana, ben, anas, bens, ids } = await paired();
  await ana.call('vault.lock');
  await bens.send('one');
  await expect.poll(async () => (await bens.messages()).at(-1).delivery).toBe('sent');

  hub.tamper = (command, answer) => {
    const reply = answer();
    return command === 'hub/deliver' ? HANG_UP : reply;
  };
  const stored = hub.mail.stored.size;
  await bens.send('two');
  await bens.send('three');
  await expect.poll(() => hub.mail.stored.size).toBe(stored + 1);
  await ben.close();

  // A day later Ana has a new key, so Ben's retry of "two" is other bytes than the copy that she has.
  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 25 * 3600_000, shouldAdvanceTime: true });
  onTestFinished(() => vi.useRealTimers());
  hub.tamper = (_command, answer) => answer();
  const keysOf = () => [...hub.mail.devices.values()].map(({ keyPackage }) => keyPackage.temp_pubkey);
  const [before] = keysOf();
  await ana.call('vault.unlock', { password: PASSWORD });
  await expect.poll(keysOf).not.toContain(before);
  const bensAgain = chatOf(await ben.restart(), ids.ben);
  await anas.received(3);

  hub.mail.replay();
  await expect.poll(() => hub.mail.stored.size).toBe(0);
  expect(await anas.texts()).toEqual(['one', 'two', 'three']);
  expect((await bensAgain.messages()).filter(({ delivery }) => delivery === 'sent')).toHaveLength(3);
  expect(JSON.stringify(hub.heard)).not.toContain('three');
});

test('a code works once, strangers are not heard, and a full box is emptied', async () => {
  const { hub, ana, code, anas, bens } = await paired();
  await ana.call('vault.lock');
  const { pubkey, secret } = parsePairingCode(code);
  const stranger = signerNamed('stranger');
  function write(subject, body) {
    const letter = JSON.stringify({
      from: deviceAddressOf(stranger.pubkey),
      device_hub: hub.name,
      subject,
      body,
    });
    return hub.mail.requests['hub/deliver'](
      signed({ encrypted_package: encrypt(letter, pubkey), to: deviceAddressOf(pubkey) }, stranger),
    );
  }
  expect(write('pairing', { pairing_secret: secret, device_name: 'Ben' })).toBe('accepted');
  write('text', 'hello');
  const to = deviceAddressOf(pubkey);
  for (let index = 0; index < 110; index++)
    hub.mail.stored.set(`junk ${index}`, { message_hash: `junk ${index}`, message: { to } });
  await bens.send('behind the junk');
  await ana.call('vault.unlock', { password: PASSWORD });
  await anas.received(1);
  await expect.poll(() => hub.mail.stored.size).toBe(0);
  expect(await conversationsOf(ana)).toHaveLength(1);

  await anas.menu('unpair', {});
  await expect
    .poll(async () => (await bens.messages()).at(-1).text)
    .toBe('The other side ended this pairing.');
  await expect(bens.send('still there?')).rejects.toThrow(/no longer paired/);
});

test('a hub cannot slip in a key of its own', async () => {
  const { hub, ana, ben } = await paired();
  const code = await codeOf(ana);
  const spy = signerNamed('spy');
  hub.tamper = (command, answer) =>
    command === 'hub/get_temp_pubkey' ? { ...answer(), temp_pubkey: spy.pubkey } : answer();
  await expect(start(ben, 'enter-code', { code })).rejects.toThrow(/not signed by it/);
  await expect(start(ben, 'enter-code', { code: 'hello' })).rejects.toMatchObject({ code: 'bad-code' });
});

test('a bot is chosen from the hub’s list, or paired with by a link once the user agrees', async () => {
  const hub = await testHub();
  const [ana, bot] = [await profileOn(hub), await profileOn(hub, { name: 'Echo' })];
  hub.bots = [{ id: 1, name: 'Echo bot', pairing_code: await codeOf(bot), description: 'Repeats' }];
  const [{ choices }] = (await start(ana, 'bots')).fields;
  expect(choices).toMatchObject([{ label: 'Echo bot: Repeats' }]);
  await start(ana, 'bots', { bot: choices[0].value });
  await expect.poll(() => conversationsOf(ana)).toMatchObject([{ title: 'Echo' }]);

  const ben = await profileOn(hub);
  await ben.call('app.open', { target: `obyte:${await codeOf(bot)}` });
  const { subject } = await ben.waitForAlert('ledger-question');
  expect(await conversationsOf(ben)).toEqual([]);
  await ben.call('posts.answer', { subject, accept: true });
  await expect.poll(() => conversationsOf(ben)).toMatchObject([{ title: 'Echo' }]);
});

test('buttons say what their links hold, whatever the labels say', async () => {
  const { hub, ana, anas, bens } = await paired(1_000_000);
  const asset = hub.defineAsset('DEMO', 2);
  const poll = hub.dag.postAsBank('poll', { question: 'Tea?', choices: ['yes', 'no'] }).unit;
  hub.confirm();
  const payments = [
    { address: STRANGER, amount: 5 },
    { address: STRANGER, amount: 250, asset },
  ];
  await bens.send(
    [
      `[a free gift](obyte:${STRANGER}?amount=500000)`,
      `[both](payment:${base64({ payments })})`,
      `[vote yes](vote:${base64({ poll_unit: poll, choice: 'no' })})`,
      '[help](command:buy (all))',
      '[edit](suggest-command:sell 1)',
      `[play money](obyte-tn:${STRANGER}?amount=1)`,
      `[broken](obyte:${STRANGER}?amount=5&asset=${asset})`,
    ].join(' '),
  );
  const message = await anas.received(1);
  expect(message.actions.map(({ label }) => label.replace(/[\u2068\u2069]/g, ''))).toEqual([
    'Pay 0.0005 GBYTE',
    'Pay 0.000000005 GBYTE and 2.5 DEMO',
    'Vote for “no”',
    'Send “buy (all)”',
    'Write “sell 1”',
  ]);
  expect(message.actions[0].detail).toBe(`To ${STRANGER}`);

  for (const index of [0, 2]) await ana.confirm({ id: (await anas.press(message, index)).draftId });
  expect(hub.balanceOf(STRANGER)).toBe(500_000);
  expect(hub.posted[1].messages[0].payload).toEqual({ unit: poll, choice: 'no' });
  expect(await anas.press(message, 4)).toEqual({ kind: 'prefill', text: 'sell 1' });
  await anas.press(message, 3);
  expect((await bens.received(1)).text).toBe('buy (all)');
  await anas.menu('ask-payment', { amount: '0,5' });
  expect((await bens.received(2)).actions).toMatchObject([
    { label: 'Pay 0.5 GBYTE', detail: `To ${ana.address}` },
  ]);
});

test('a private profile goes from attestor to owner, and on with a field withheld', async () => {
  const { hub, ana, ben, anas, bens } = await paired(1_000_000);
  const fields = [
    { name: 'first_name', value: 'Ben' },
    { name: 'dob', value: '1990-01-02' },
  ];
  await ana.confirm(
    await ana.call('posts.draft', {
      ...OBYTE,
      posts: [{ kind: 'attestation', address: ben.address, fields, private: true }],
    }),
  );
  hub.confirm();
  await ana.balance();
  const form = await anas.menu('hand-over');
  await anas.menu('hand-over', Object.fromEntries(form.fields.map(({ name }) => [name, 'yes'])));
  expect((await bens.received(1)).notes).toEqual(['Profile matches its attestation']);

  await anas.send('[who are you?](profile-request:first_name)');
  const request = await bens.received(2);
  const asked = await bens.press(request, 0);
  await bens.press(request, 0, Object.fromEntries(asked.fields.map(({ name, initial }) => [name, initial])));
  const { facts } = await anas.press(await anas.received(1), 0);
  expect(facts.map(({ value }) => value)).toEqual([
    ben.address,
    ana.address,
    'Ben',
    expect.stringContaining('dob'),
  ]);

  const [{ unit, messages }] = hub.posted;
  const forged = {
    unit,
    payload_hash: messages[0].payload_hash,
    src_profile: { first_name: ['Eve', 'AAAA'] },
  };
  await bens.send(`[profile](profile:${base64(forged)})`);
  expect((await anas.received(2)).problem).toBe('This profile is not the one that was attested.');
});

test('a private attestation whose signature is dropped cannot be shared, and a posted one can', async () => {
  const { hub, ana, ben, anas } = await paired(1_000_000);
  const draft = (value) => {
    const fields = [{ name: 'role', value }];
    const posts = [{ kind: 'attestation', address: ben.address, fields, private: true }];
    return ana.call('posts.draft', { ...OBYTE, posts });
  };
  const [dropped, posted] = [await draft('dropped'), await draft('posted')];
  await ana.confirm(await ana.draft(5000));
  await expect(ana.confirm(dropped)).rejects.toMatchObject({ code: 'draft-stale' });
  await expect(ana.confirm(posted)).rejects.toMatchObject({ code: 'draft-stale' });
  hub.confirm();
  await ana.balance();
  await expect(anas.menu('hand-over')).rejects.toMatchObject({ code: 'no-profile' });
  expect(await ana.call('posts.own', OBYTE)).toEqual([]);

  // Drafting it again keeps the blindings that the dropped signature has stored.
  await ana.confirm(await ana.call('payments.redraft', { draftId: posted.id }));
  hub.confirm();
  await ana.balance();
  const form = await anas.menu('hand-over');
  expect(form.fields).toMatchObject([{ kind: 'check', label: expect.stringContaining('posted') }]);
});
