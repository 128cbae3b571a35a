import { HmpValueError } from './arguments';

type Operation = (left: bigint, right: bigint) => bigint;

/** The binary operators, loosest first. As in QEMU and unlike C, `&` binds tighter than `+`. */
const LEVELS: readonly Readonly<Record<string, Operation>>[] = [
  { '+': (a, b) => a + b, '-': (a, b) => a - b },
  { '&': (a, b) => a & b, '|': (a, b) => a | b, '^': (a, b) => a ^ b },
  { '*': (a, b) => a * b, '/': (a, b) => a / divisor(b), '%': (a, b) => a % divisor(b) },
];
const NUMBER = /^(0x[\da-f]+|0[0-7]*|\d+)/i;
/** This limit also bounds how deep the reader recurses. */
const MAX_LENGTH = 1024;

/** Evaluates the expression at the start of `text`, in signed 64-bit arithmetic. */
export function readExpression(
  text: string,
  readRegister: (name: string) => bigint,
): { value: bigint; rest: string } {
  if (text.length > MAX_LENGTH) {
    throw new HmpValueError(`expression is longer than ${MAX_LENGTH} characters`);
  }
  let rest = text;

  function take(length: number): string {
    const taken = rest.slice(0, length);
    rest = rest.slice(length).trimStart();
    return taken;
  }

  function binary(level: number): bigint {
    const operators = LEVELS[level];
    if (!operators) return BigInt.asIntN(64, operand());
    let value = binary(level + 1);
    while (rest.charAt(0) in operators) {
      const operate = operators[take(1)]!;
      value = BigInt.asIntN(64, operate(value, binary(level + 1)));
    }
    return value;
  }

  function operand(): bigint {
    const digits = NUMBER.exec(rest)?.[0];
    if (digits) return numberOf(take(digits.length));
    if (/^'.'/.test(rest)) return BigInt(take(3).charCodeAt(1));
    const symbol = take(1);
    switch (symbol) {
      case '+':
        return operand();
      case '-':
        return -operand();
      case '~':
        return ~operand();
      case '(': {
        const value = binary(0);
        if (take(1) !== ')') throw new HmpValueError("')' expected");
        return value;
      }
      case '$':
        return readRegister(take(/^[\w.]*/.exec(rest)![0].length));
      case "'":
        throw new HmpValueError(
          rest ? "missing terminating ' character" : 'character constant expected',
        );
      case '':
        throw new HmpValueError('unexpected end of expression');
      default:
        throw new HmpValueError(`invalid char '${symbol}' in expression`);
    }
  }

  const value = binary(0);
  return { value, rest };
}

/** Reads a number as C spells it, where a leading 0 means octal. */
function numberOf(digits: string): bigint {
  const value = BigInt(digits.replace(/^0(?=\d)/, '0o'));
  if (value >= 2n ** 64n) throw new HmpValueError('number too large');
  return value;
}

function divisor(value: bigint): bigint {
  if (value === 0n) throw new HmpValueError('division by zero');
  return value;
}
