const TAG = /<(\/?)(verse|chapter|para|note|char)\b([^<>]*)>/g;
const ENTITIES = new Map(Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }));

/** Projects up to version 4 mark verses and notes with USX tags. Text without any is left alone. */
export function usxToUsfm(text: string): string {
  const converted = text.replace(TAG, (_tag, closing: string, element: string, attributes: string) => {
    const attribute = (name: string): string | undefined =>
      new RegExp(`\\b${name}="([^"]*)"`).exec(attributes)?.[1];
    if (closing) return element === 'note' ? '\\f*' : '';
    if (element === 'verse') return `\\v ${attribute('number') ?? ''} `;
    if (element === 'chapter') return `\\c ${attribute('number') ?? ''} `;
    if (element === 'note') return `\\f ${attribute('caller') ?? '+'} `;
    if (element === 'para') return `\n\\${attribute('style') ?? 'p'} `;
    const style = attribute('style');
    return style?.startsWith('f') ? `\\${style} ` : '';
  });
  if (converted === text) return text;
  return converted.replace(/&(\w{2,4});/g, (entity, name: string) => ENTITIES.get(name) ?? entity);
}
