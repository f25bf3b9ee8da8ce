import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse, TYPE } from '@formatjs/icu-messageformat-parser';
import { root } from './project.mjs';

const HEADER = `// Generated from the English catalogue by \`npm run generate\`. Do not edit.
import type { Param } from './message';
`;

/**
 * @param {string} language
 * @returns {Record<string, string>}
 */
export function readCatalogue(language) {
  const folder = join(root, 'shared/messages', language);
  const files = readdirSync(folder).filter((name) => name.endsWith('.json'));
  return Object.assign({}, ...files.map((name) => JSON.parse(readFileSync(join(folder, name), 'utf8'))));
}

/**
 * The TypeScript type of each parameter.
 * @param {import('@formatjs/icu-messageformat-parser').MessageFormatElement[]} elements
 * @param {Map<string, string>} types
 */
function collect(elements, types = new Map(), inNumberTag = false) {
  for (const element of elements) {
    if (element.type === TYPE.literal || element.type === TYPE.pound) continue;
    if (element.type === TYPE.tag) collect(element.children, types, element.value.startsWith('as'));
    else if (element.type === TYPE.select) types.set(element.value, 'string');
    else if (element.type !== TYPE.argument || inNumberTag) types.set(element.value, 'number');
    else if (!types.has(element.value)) types.set(element.value, 'Param');
    if ('options' in element) for (const { value } of Object.values(element.options)) collect(value, types);
  }
  return types;
}

/** The source of `shared/messages/params.ts`, by which the compiler checks each message's parameters. */
export function paramsSource() {
  const lines = Object.entries(readCatalogue('en')).flatMap(([code, source]) => {
    const fields = [...collect(parse(source))].map(([name, type]) => `${name}: ${type}`);
    return fields.length > 0 ? [`  '${code}': { ${fields.join('; ')} };\n`] : [];
  });
  return `${HEADER}\nexport interface MessageParams {\n${lines.sort().join('')}}\n`;
}
