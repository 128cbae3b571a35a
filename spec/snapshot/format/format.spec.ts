import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { QomError } from 'typeqom';
import { crc32 } from '../../../lib/snapshot/format/checksum';
import { decodeSnapshot, encodeSnapshot } from '../../../lib/snapshot/format/format';
import { addFrame } from '../../../lib/snapshot/format/frame';

const seeded = { seed: 16, numRuns: 300 };
const roundTrip = (tree) => decodeSnapshot(encodeSnapshot(tree));
const withBody = (hex: string) => addFrame(Buffer.from(hex.replaceAll(' ', ''), 'hex'));
const sample = encodeSnapshot({
  name: 'uart',
  list: [null, true, -0, 1.5, 70000, -5n, 2n ** 70n, '"quoted', [{}]],
  bytes: Uint8Array.of(1, 2, 3),
});

function refusalOf(bytes) {
  try {
    decodeSnapshot(bytes);
  } catch (error) {
    if (error instanceof QomError) return `${error.code}: ${error.message}`;
    throw error;
  }
  return 'accepted';
}

function edited(edit: (copy: Buffer) => void, { mend = true } = {}) {
  const copy = Buffer.from(sample);
  edit(copy);
  if (mend) copy.writeUInt32BE(crc32(copy.subarray(0, -4)), copy.length - 4);
  return copy;
}

describe('the bytes of a snapshot', () => {
  it('are those of the example in the docs', () => {
    expect(Buffer.from(encodeSnapshot({ a: [1, 255n] })).toString('hex')).toBe(
      '8954514f4d0d0a1a000000010000001d81a1619201d5016666403ec4d8',
    );
  });

  it('end in the CRC-32 that gzip computes', () => {
    const gzipped = gzipSync(sample.subarray(0, -4));
    expect(Buffer.from(sample).readUInt32BE(sample.length - 4)).toBe(
      gzipped.readUInt32LE(gzipped.length - 8),
    );
  });

  it('give back any tree', () => {
    const { tree } = fc.letrec((tie) => ({
      tree: fc.oneof(
        { maxDepth: 3 },
        fc.oneof(fc.constant(null), fc.boolean(), fc.double(), fc.maxSafeInteger(), fc.bigInt()),
        fc.string({ unit: 'binary' }),
        fc.uint8Array(),
        fc.array(tie('tree')),
        fc.dictionary(fc.string({ unit: 'binary' }), tie('tree')),
      ),
    }));
    fc.assert(
      fc.property(tree, (value) => void expect(roundTrip(value)).toEqual(value)),
      seeded,
    );
  });

  it.each([-0, NaN, -Infinity, 2 ** 53, 0n, 1n, -(2n ** 200n), '', '"', '__proto__'])(
    'keep %p exactly',
    (value) => expect(roundTrip(value)).toBe(value),
  );

  it('keep text that UTF-8 cannot carry, short or long, as a value or a key', () => {
    for (const start of ['\ud800', '\udc00', '\ufeff', '"a"', '\0', '😀']) {
      for (const text of [start, start + 'x'.repeat(300)]) {
        expect(Object.entries(roundTrip({ [text]: text }))).toEqual([[text, text]]);
      }
    }
  });

  it('can be a part of a larger Buffer', () => {
    const { bytes } = decodeSnapshot(Buffer.concat([Buffer.alloc(3), sample]).subarray(3));
    expect(bytes).toStrictEqual(Uint8Array.of(1, 2, 3));
  });

  it.each([undefined, () => 1, new Map(), new Date(0), new Uint16Array(1), Symbol('a')])(
    'cannot be made from %p',
    (value) => expect(() => encodeSnapshot([value])).toThrow(/only plain data/),
  );

  it('are never made if they could not be loaded', () => {
    const nested = (depth) => (depth === 0 ? 0 : [nested(depth - 1)]);
    expect(roundTrip(nested(500))).toEqual(nested(500));
    expect(() => encodeSnapshot(nested(501))).toThrow(/500 levels/);
    expect(() => encodeSnapshot(1n << 70000n)).toThrow(/digits in one bigint/);
    expect(() => encodeSnapshot(Array(1025).fill(new Uint8Array(2 ** 20)))).toThrow(/824 bytes/);
  });
});

describe('bad bytes', () => {
  it('are called truncated, wherever they are cut', () => {
    for (let length = 0; length < sample.length; length++) {
      expect(refusalOf(sample.subarray(0, length))).toMatch(/^invalid-snapshot.*truncated/);
    }
  });

  it.each([
    ['text', Buffer.from('{"a":1}'), /not a TypeQOM snapshot/],
    ["QEMU's stream", Buffer.from('QEVM\0\0\0\x03'), /migration stream of QEMU/],
    ['no array', 'state.bin', /^invalid-argument.*Uint8Array/],
    ['a newer format', edited((copy) => copy.writeUInt32BE(2, 8)), /version 2.*upgrade/],
    ['version 0', edited((copy) => copy.writeUInt32BE(0, 8)), /no format version 0/],
    ['a changed byte', edited((copy) => copy[20]++, { mend: false }), /checksum/],
    ['bytes after the end', Buffer.concat([sample, sample]), /corrupted.*claims/],
    ['no value', withBody(''), /ends before/],
    ['two values', withBody('01 02'), /goes on after/],
    ['an unused type', withBody('c1'), /no known value/],
    ['a timestamp', withBody('d6 ff 00000000'), /extension of type -1/],
    ['a bigint without digits', withBody('d4 01 2d'), /extension of type 1/],
    ['a key that is no string', withBody('81 01 01'), /not a key/],
    ['an unclosed quote', withBody('a1 22'), /cannot be decoded/],
  ])('are refused with the cause: %s', (_, bytes, cause) => {
    expect(refusalOf(bytes)).toMatch(cause);
  });

  it.each([
    ['file', edited((copy) => copy.writeUInt32BE(2 ** 31, 12)), /^snapshot-limit.*bytes/],
    ['array', withBody('dd ffffffff'), /^snapshot-limit.*values/],
    ['nest of arrays', withBody('dd 00100000'.repeat(100)), /^snapshot-limit.*values/],
    ['record', withBody('df ffffffff'), /^snapshot-limit.*keys/],
    ['string', withBody('db ffffffff'), /^snapshot-limit.*string/],
    ['bigint', withBody('c9 ffffffff 01'), /^snapshot-limit.*bigint/],
    ['depth', withBody('91'.repeat(100_000)), /^snapshot-limit.*nesting/],
    ['crowd', withBody('dd 00200000' + '80'.repeat(2 ** 21)), /^snapshot-limit.*records/],
    ['byte array', withBody('c6 ffffffff'), /ends within/],
    ['array within the limit', withBody('dd 00f00000'), /ends before/],
  ])('cannot claim a huge %s', (_, bytes, cause) => expect(refusalOf(bytes)).toMatch(cause));

  it('cannot reach a prototype', () => {
    const tree = roundTrip(JSON.parse('{"__proto__":{"a":1},"constructor":{"prototype":{"a":1}}}'));
    expect(Object.keys(tree)).toEqual(['__proto__', 'constructor']);
    expect([Object.getPrototypeOf(tree), tree.a, {}.a]).toEqual([null, undefined, undefined]);
    const bare = withBody(`81 a9 ${Buffer.from('__proto__').toString('hex')} 80`);
    expect(refusalOf(bare)).toMatch(/^invalid-snapshot.*__proto__/);
  });

  describe('that random changes made', () => {
    const change = fc.tuple(fc.nat(sample.length - 1), fc.integer({ min: 1, max: 255 }));
    const changes = fc.uniqueArray(change, { minLength: 1, maxLength: 4, selector: ([at]) => at });

    function outcomes(mend: boolean) {
      const results = fc.sample(changes, { ...seeded, numRuns: 3000 }).map((list) => {
        const bytes = edited((copy) => list.forEach(([at, bits]) => (copy[at] ^= bits)), { mend });
        return refusalOf(bytes).split(':')[0];
      });
      return [...new Set(results)].sort();
    }

    it('are always refused', () => {
      expect(outcomes(false)).toEqual(['invalid-snapshot', 'snapshot-limit']);
    });

    it('give a tree or a QomError, once their checksum is mended', () => {
      expect(outcomes(true)).toEqual(['accepted', 'invalid-snapshot', 'snapshot-limit']);
    });
  });
});
