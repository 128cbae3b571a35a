import { show } from '../base/arguments';
import { QomError } from '../base/error';
import { CHANNEL } from '../hardware/serial/channel';
import { Chardev } from '../hardware/serial/chardev';
import { create } from '../object/create/create';
import type { System } from '../object/system/system';
import { ownTypeOf } from '../type/core/type';
import { registerBuiltIn } from '../type/registry/register';

const MAX_CHARACTERS = 2 ** 26;

/** A match, and how many characters of the latest piece of output come after it. */
type Match = readonly [found: string | RegExpExecArray, after: number];
/** Looks through output piece by piece, and remembers only what a later match may need. */
type Matcher = (piece: string) => Match | undefined;

/** The terminal of `bootImage`: the back end of a serial port, and the console of semihosting. */
export class FirmwareConsole extends Chardev {
  text = '';
  hasInputEnded = false;
  /** Where in `text` the previous match ended. */
  private matched = 0;
  private onText: ((piece: string) => void) | undefined = undefined;
  private readonly decoder = new TextDecoder();

  print(bytes: Uint8Array): boolean {
    if (this.text.length > MAX_CHARACTERS) {
      throw new QomError('failed-check', 'The firmware has printed more than 64 MiB, the limit.');
    }
    const piece = this.decoder.decode(bytes, { stream: true });
    this.text += piece;
    this.onText?.(piece);
    return true;
  }

  read(length: number): Uint8Array | undefined {
    const bytes = this[CHANNEL].input.take(length);
    return bytes.length > 0 || this.hasInputEnded ? bytes : undefined;
  }

  /** Looks for a goal after the previous match. If need be it calls `run`, and `stop` at a match. */
  waitFor(goal: string | RegExp, run: () => void, stop: () => void): Match[0] | undefined {
    const matcher = matcherFor(goal);
    const start = this.matched;
    let found: Match[0] | undefined;
    const look = (piece: string): boolean => {
      const match = matcher(piece);
      if (!match) return false;
      this.matched = this.text.length - match[1];
      found = typeof goal === 'string' ? this.text.slice(start, this.matched) : match[0];
      return true;
    };
    if (look(this.text.slice(start))) return found;
    this.onText = (piece): void => {
      if (found === undefined && look(piece)) stop();
    };
    try {
      run();
    } finally {
      this.onText = undefined;
    }
    return found;
  }

  protected write(byte: number): boolean {
    return this.print(Uint8Array.of(byte));
  }
}

/** The type is registered at its first use, so that no other program lists it. */
export function createConsole(system: System): FirmwareConsole {
  if (!ownTypeOf(FirmwareConsole))
    registerBuiltIn({ name: 'chardev-firmware', class: FirmwareConsole });
  return create(FirmwareConsole, {}, { system });
}

function matcherFor(goal: string | RegExp): Matcher {
  if (typeof goal === 'string' && goal !== '') return textMatcher(goal);
  // A copy without the flags `g` and `y` keeps no position between lines.
  if (typeof (goal as RegExp | undefined)?.exec === 'function') {
    return lineMatcher(new RegExp(goal, (goal as RegExp).flags.replace(/[gy]/g, '')));
  }
  throw new QomError('invalid-argument', `runUntil takes text or a RegExp, not ${show(goal)}.`);
}

function textMatcher(goal: string): Matcher {
  let recent = '';
  return (piece) => {
    recent = recent.slice(-goal.length) + piece;
    const at = recent.indexOf(goal);
    return at < 0 ? undefined : [goal, recent.length - at - goal.length];
  };
}

/** Only a whole line is tried, or `/\d+/` would match the first digit of a number. */
function lineMatcher(pattern: RegExp): Matcher {
  let line = '';
  return (piece) => {
    let start = 0;
    for (let end; (end = piece.indexOf('\n', start)) >= 0; start = end + 1) {
      const match = pattern.exec((line + piece.slice(start, end)).replace(/\r$/, ''));
      if (match) return [match, piece.length - end - 1];
      line = '';
    }
    line += piece.slice(start);
    return undefined;
  };
}
