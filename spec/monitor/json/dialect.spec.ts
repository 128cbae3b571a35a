import fc from 'fast-check';
import { JsonStream, MAX_JSON_BYTES, MAX_JSON_TOKENS } from '../../../lib/monitor/json/parser';
import { parseJson } from '../../../lib/monitor/json/parser';
import { printJson } from '../../../lib/monitor/json/printer';
import { JsonFault, WholeFloat } from '../../../lib/monitor/json/value';
import { expectQomError } from '../../support/errors';

/** Each message as text, and each fault as `!` and its reason. */
function read(...chunks: (string | Buffer)[]) {
  const messages: string[] = [];
  const stream = new JsonStream((message) =>
    messages.push(message instanceof JsonFault ? `!${message.reason}` : printJson(message)),
  );
  for (const chunk of chunks) {
    stream.push(typeof chunk === 'string' ? Buffer.from(chunk, 'latin1') : chunk);
  }
  return messages;
}

const outline = (...chunks: string[]) =>
  read(...chunks)
    .map((message) => message.replace(/^![^]*/, '!'))
    .join(' ');

describe('values', () => {
  it.each(['9007199254740993', '18446744073709551615', '-9223372036854775808'])(
    'keeps %s exact',
    (text) => {
      expect(parseJson(text)).toBe(BigInt(text));
      expect(printJson(parseJson(text))).toBe(text);
    },
  );

  it.each([
    ['1.0', '1'],
    ['1E+2', '100'],
    ['18446744073709551616', '1.8446744073709552e+19'],
    ['-9223372036854775809', '-9.223372036854776e+18'],
  ])('takes %s for no integer, and echoes it as %s', (text, echo) => {
    expect(parseJson(text)).toBeInstanceOf(WholeFloat);
    expect(printJson(parseJson(text))).toBe(echo);
  });

  it('takes single quotes', () => {
    expect(parseJson(`{'a': 'b\\'"c'}`)).toEqual({ a: `b'"c` });
  });

  it('keeps __proto__ as an ordinary key', () => {
    const value = parseJson('{"__proto__": {"a": 1}}');
    expect(Object.getPrototypeOf(value)).toBe(Object.prototype);
    expect(printJson(value)).toBe('{"__proto__": {"a": 1}}');
  });

  it.each([
    ['', 'ends too soon'],
    ['{"a": 1', 'ends too soon'],
    ['{} {', 'more follows'],
    ['{"a" 1}', "expected ':'"],
    ['{"a": 1, "a": 1}', "key 'a' twice"],
    ['[1,]', "expected a value, not ']'"],
    ['"\\ud800"', 'U+D800'],
    ['"\\x"', 'invalid escape \\x'],
  ])('says why %j is not one value', (text, reason) => {
    expectQomError(() => parseJson(text), 'invalid-json', reason);
  });

  it('prints ASCII that any client can read', () => {
    expect(printJson('é😀\x7f\n\ud83d')).toBe('"\\u00E9\\uD83D\\uDE00\\u007F\\n\\uFFFD"');
    expect(printJson({ a: NaN, b: undefined, c: new Uint8Array([1]) })).toBe(
      '{"a": null, "c": [1]}',
    );
  });

  it('refuses to print a value that holds itself', () => {
    const ring: unknown[] = [];
    ring.push(ring);
    expectQomError(() => printJson(ring), 'invalid-json', 'holds itself');
  });
});

describe('recovery', () => {
  // The outcomes are those of QEMU 7.2.
  it.each([
    ['@ abc "x" 1\n2\n', '! 2'],
    ['@ abc,1\n', '! ! 1'],
    ['@a\tb c\n', '!'],
    ['@[1]', '! [1]'],
    ['\xff\xff', '! !'],
    ['{"a": \x01{}', '! {}'],
    ['{"a": 01}', '! !'],
    ['"a\nb"\n', '!'],
    ['1e}\n', '!'],
    ['0x1\n', '0 ! 1'],
    ['1.5.2\n', '1.5 !'],
    ['tRue\n', '! !'],
    ['{]{}', '! {}'],
    ['{[}]{}', '! {}'],
    ['{"a" 1, "b": [', ''],
    ['"\xc3" "\xc0\x80"', '! "\\u0000"'],
  ])('reads %j as %j', (input, outcome) => {
    expect(outline(input)).toBe(outcome);
  });
});

describe('limits', () => {
  const nested = (depth: number) => '['.repeat(depth) + ']'.repeat(depth);

  it('allows 1024 levels, and refuses a deeper message once', () => {
    expect(outline(nested(1024))).toBe(nested(1024));
    expect(outline(nested(100_000), '{}')).toBe('! {}');
  });

  it('recovers at the end of the line if a refused message never closes', () => {
    expect(outline('['.repeat(5000), '\n{}')).toBe('! {}');
  });

  it('refuses a long string before it ends', () => {
    const start = ['["', 'a'.repeat(MAX_JSON_BYTES)];
    expect(read(...start)).toEqual(['!the message exceeds the size limit of 16 MiB']);
    expect(outline(...start, '{}"]{}')).toBe('! {}');
  });

  it('refuses too many tokens', () => {
    expect(outline(`[${'"",'.repeat(MAX_JSON_TOKENS / 2)}1]{}`)).toBe('! {}');
  });
});

describe('random input', () => {
  const options = { seed: 6, numRuns: 1000 };
  const pieces = [...'{}[]:,"\'\\ \n01-.eE\xff\x01\xc3\xa9', 'true', '"a"', '\\u00e9'];
  const bytes = fc.oneof(
    fc.uint8Array({ maxLength: 60 }).map((array) => Buffer.from(array)),
    fc
      .array(fc.constantFrom(...pieces), { maxLength: 40, size: 'max' })
      .map((list) => Buffer.from(list.join(''), 'latin1')),
  );

  function cut(input: Buffer, places: number[]) {
    const ends = [...places.map((place) => place % (input.length + 1)), input.length];
    ends.sort((a, b) => a - b);
    return ends.map((end, index) => input.subarray(ends[index - 1] ?? 0, end));
  }

  it('reads the same however the bytes are split', () => {
    const property = fc.property(bytes, fc.array(fc.nat()), (input, places) => {
      expect(read(...cut(input, places))).toEqual(read(input));
    });
    fc.assert(property, options);
  });

  it('reads the next message after any bytes and 0xFF', () => {
    const property = fc.property(bytes, (input) => {
      expect(read(input, '\xff{"a":1}').at(-1)).toBe('{"a": 1}');
    });
    fc.assert(property, options);
  });

  it('agrees with JSON.parse on split JSON', () => {
    const value = fc.jsonValue({ stringUnit: 'grapheme' });
    const property = fc.property(value, fc.array(fc.nat()), (sent, places) => {
      const text = JSON.stringify([sent]);
      const messages = read(...cut(Buffer.from(text), places));
      expect(messages.map((message) => JSON.parse(message))).toEqual([JSON.parse(text)]);
    });
    fc.assert(property, options);
  });
});
