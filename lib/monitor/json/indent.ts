/** Indentation may add this many characters, plus so many for each character of the text. */
const FREE_ROOM = 64 * 1024;
const ROOM_PER_CHARACTER = 4;

/**
 * Puts each item of printed JSON on its own line. Deep nesting would make that thousands of times
 * longer, so a text that outgrows its room stays on one line.
 */
export function indentJson(text: string, indent: number): string {
  const longest = FREE_ROOM + (1 + ROOM_PER_CHARACTER) * text.length;
  let indented = '';
  let copied = 0;
  let depth = 0;
  const breakLine = (end: number, next: number = end): void => {
    indented += `${text.slice(copied, end)}\n${' '.repeat(indent * depth)}`;
    copied = next;
  };
  for (let at = 0; at < text.length; at++) {
    const char = text[at];
    if (char === '"') at = endOfString(text, at);
    else if (char === ',') breakLine(at + 1, at + ', '.length);
    else if (char === '[' || char === '{') {
      depth++;
      if (text[at + 1] !== ']' && text[at + 1] !== '}') breakLine(at + 1);
    } else if (char === ']' || char === '}') {
      depth--;
      breakLine(at);
    }
    if (indented.length > longest) return text;
  }
  return indented + text.slice(copied);
}

function endOfString(text: string, start: number): number {
  let at = start + 1;
  while (text[at] !== '"') at += text[at] === '\\' ? 2 : 1;
  return at;
}
