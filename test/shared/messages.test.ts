import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { paramsSource, readCatalogue } from '../../app/setup/message-params.mjs';
import { readStoredText, storeText } from '../../main/storage/stored-text';
import { english } from '../../shared/messages/en';
import { inLanguage } from '../../shared/messages/language';
import { msg } from '../../shared/messages/message';
import { PSEUDO_LANGUAGE } from '../../shared/messages/pseudo-language';
import { t, translate } from '../../shared/messages/translate';
import { startCore } from '../support/core';
import { projectRoot } from '../support/files';

test('the parameters’ types and the list of files are those of the catalogue: run npm run generate', () => {
  expect(readFileSync(join(projectRoot, 'shared/messages/params.ts'), 'utf8')).toBe(paramsSource());
  expect(english).toEqual(readCatalogue('en'));
});

test('every message can be formatted, in English and in the pseudo-language', () => {
  const failed = Object.entries(english).filter(([code, source]) => {
    const params = Object.fromEntries([...source.matchAll(/\{(\w+)[,}]/g)].map(([, name]) => [name, 2]));
    const pseudo = inLanguage(PSEUDO_LANGUAGE, () => translate({ code, params }));
    return translate({ code, params }).includes(code) || /[A-Za-z]/.test(pseudo);
  });
  expect(failed).toEqual([]);
});

test('plurals follow the language’s own rules, and a missing message is English', () => {
  const forms = 'zero {none} one {one} two {a pair} few {a few} many {many} other {other}';
  const arabic = {
    tag: 'ar',
    direction: 'rtl',
    catalogue: { 'app.alerts.count': `{count, plural, ${forms}}` },
  };
  const said = inLanguage(arabic, () => [
    ...[0, 2, 3, 11].map((count) => t('app.alerts.count', { count })),
    t('common.cancel'),
  ]);
  expect(said).toEqual(['none', 'a pair', 'a few', 'many', 'Cancel']);
});

test('a parameter stays text, whatever syntax it holds', () => {
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom('{', '}', '<bdi>', "'", '#', '$&', 'path') }), (path) => {
      expect(t('common.savedTo', { path })).toBe(`Saved to ${path}`);
    }),
  );
});

test('a stored message, and any stored sentence, is read back as it was', () => {
  const cause = msg('payments.error.tooManyAccounts', { max: 100 });
  const message = msg('payments.error.nothingSent', { cause });
  expect(readStoredText(storeText(message))).toEqual(message);
  const sentences = fc.oneof(fc.string(), fc.json(), fc.constant(JSON.stringify(message)));
  fc.assert(fc.property(sentences, (text) => readStoredText(storeText(text)) === text));
  expect(readStoredText('"Half a quote')).toBe('"Half a quote');
});

test('a stored message that this release cannot read says so', () => {
  for (const code of ['from.theFuture', 'constructor', 'common.savedTo'])
    expect(translate(readStoredText(JSON.stringify({ code }))!)).toBe(
      `This version of Satchel cannot show this note (${code}).`,
    );
});

test('the window is answered in its language, and a command in English', async () => {
  const { call, core } = await startCore({ start: false });
  await call('app.setLanguage', { language: 'en-XB' });
  const ask = (kind) =>
    Promise.all([
      core.dispatch('networks.list', undefined, { kind }),
      core.dispatch('payments.get', { paymentId: 'x' }, { kind }),
    ]);
  const words = ([list, failure]) => [
    list.result.find(({ id }) => id === 'practice-eth').name,
    failure.error.message,
  ];
  expect(words(await ask('command'))).toEqual(['Practice Ethereum', 'The wallet has no such payment.']);
  expect(words(await ask('window')).join('')).toMatch(/^[^A-Za-z]+$/);
});

test('every message is used', () => {
  const source = ['app', 'main', 'renderer', 'shared']
    .flatMap((folder) =>
      readdirSync(join(projectRoot, folder), { recursive: true, encoding: 'utf8' })
        .filter((name) => /\.tsx?$/.test(name) && !name.endsWith('params.ts'))
        .map((name) => readFileSync(join(projectRoot, folder, name), 'utf8')),
    )
    .join('\n');
  const templates = [...source.matchAll(/(?:\b(?:t|msg)\(\s*|\bcode = )`(\w+\.[^`]*)`/g)].map(
    ([, template]) => new RegExp(`^${template.replaceAll('.', '\\.').replace(/\$\{.*?\}/g, '.+')}$`),
  );
  const isUsed = (code) => source.includes(`'${code}'`) || templates.some((template) => template.test(code));
  expect(Object.keys(english).filter((code) => !isUsed(code))).toEqual([]);
});
