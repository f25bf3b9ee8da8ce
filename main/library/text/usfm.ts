import type { Block, Span } from '../../../shared/contract/library';

export type Passage = Pick<Block, 'style' | 'spans'>;

/** Lines about the file rather than of the text. */
export const HEADER_LINE = /\\(id|ide|h|toca?\d?|rem|sts|usfm)\d?(?![a-z])[^\\\n]*/g;
const MARKER = /\\\+?([a-z]{1,5})(?![a-z])(\d*)(?:-[se](?![a-z]))?(\*?)|\\\*?/g;
export const NUMBER = /\p{Nd}+[a-c]?(?![a-z])(?:[-–,]\p{Nd}+)*|\p{Nd}+/u;
const LEADING_NUMBER = new RegExp(`^\\s*(${NUMBER.source})\\s*`, 'u');
/** As in `\w grace|lemma="charis"\w*`. Under other markers a bar is a full stop, as some scripts type it, and stays. */
const ATTRIBUTES = /\|[^\\|]*(?=\\\+?(?:w[gha]?|k|rb|fig|jmp|ref|xt)?\*)/g;

const ONE_LINE_STYLES: [RegExp, Block['style']][] = [
  [/^(i?mte?|cl)$/, 'title'],
  [/^(i?s|ms|sp|qa|iot)$/, 'heading'],
  [/^(r|mr|sr|d|cd)$/, 'reference'],
];
const PARAGRAPH = /^(p|m|pi|pm|pmo|pmc|pmr|pc|pr|po|mi|nb|b|cls|ip|im|ipi|ib|io|tr)$/;
const POETRY = /^(q|qm|qr|qc|iq|li|ili)$/;

/** `style` carries over from the chunk before, which often ends in the marker for this one's first line. */
export function parseUsfm(
  usfm: string,
  style: Block['style'] = 'paragraph',
): { passages: Passage[]; nextStyle: Block['style'] } {
  const passages: Passage[] = [];
  let current: Passage = { style, spans: [] };
  let endsWithLine = false;
  let note: Span | undefined;

  function begin(next: Block['style'], oneLine = false): void {
    if (current.spans.length > 0) passages.push(current);
    current = { style: next, spans: [] };
    endsWithLine = oneLine;
    note = undefined;
  }

  function write(raw: string): void {
    const lineEnd = endsWithLine && !note ? raw.indexOf('\n') : -1;
    const text = (lineEnd < 0 ? raw : raw.slice(0, lineEnd)).replace(/[ \t\n]+/g, ' ');
    const last = note ?? current.spans.at(-1);
    if (last && (note || last.kind === 'text')) last.text += text;
    else if (last?.kind === 'note') current.spans.push({ kind: 'text', text });
    else if (text.trim()) current.spans.push({ kind: 'text', text: text.trimStart() });
    if (lineEnd < 0) return;
    begin('paragraph');
    write(raw.slice(lineEnd));
  }

  /** Returns the rest of `text`, which is what follows the marker. */
  function open(name: string, level: string, text: string): string {
    if (name === 'v' || name === 'c') {
      const numbered = level + text;
      const number = LEADING_NUMBER.exec(numbered);
      if (name === 'c' || endsWithLine) begin('paragraph');
      note = undefined;
      if (name === 'v' && number?.[1]) current.spans.push({ kind: 'verse', text: number[1] });
      return numbered.slice(number?.[0].length ?? 0);
    }
    if (name === 'f' || name === 'fe' || name === 'x') {
      note = { kind: 'note', text: '' };
      current.spans.push(note);
      return text.replace(/^\s*[+?-]\s/, '');
    }
    const oneLineStyle = ONE_LINE_STYLES.find(([names]) => names.test(name))?.[1];
    if (oneLineStyle) begin(oneLineStyle, true);
    else if (PARAGRAPH.test(name)) begin('paragraph');
    else if (POETRY.test(name))
      begin(level === '2' ? 'poetry-2' : Number(level) > 2 ? 'poetry-3' : 'poetry-1');
    return text.replace(/^ /, '');
  }

  const source = usfm.replace(HEADER_LINE, '').replace(ATTRIBUTES, '');
  const markers = [...source.matchAll(MARKER)];
  write(source.slice(0, markers[0]?.index));
  markers.forEach(({ 0: marker, 1: name, 2: level = '', 3: closing, index }, position) => {
    const text = source.slice(index + marker.length, markers[position + 1]?.index);
    if (closing && /^(f|fe|x)$/.test(name ?? '')) note = undefined;
    write(name && !closing ? open(name, level, text) : text);
  });
  const nextStyle = current.spans.length === 0 && !endsWithLine ? current.style : 'paragraph';
  begin('paragraph');
  for (const { spans } of passages)
    for (const span of spans)
      if (span.kind === 'note' || span === spans.at(-1)) span.text = span.text.trimEnd();
  return { passages, nextStyle };
}
