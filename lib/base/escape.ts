const SHORT_ESCAPES: Readonly<Record<string, string>> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

/** Writes one UTF-16 code unit as `\uXXXX`, which JavaScript and JSON both read. */
export function unicodeEscape(unit: string): string {
  return `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

/** Makes text safe for a terminal, by escaping what would control it, break or reorder a line. */
export function escapeText(text: string): string {
  return text.replace(
    /[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu,
    (char) => SHORT_ESCAPES[char] ?? unicodeEscape(char),
  );
}
