import { show } from '../../base/arguments';
import type { Punctuation } from './lexer';
import { JsonFault, type Json, type JsonObject } from './value';

/** What the grammar allows next. The `first-` states also allow the closing bracket. */
type Expectation = 'value' | 'first-item' | 'key' | 'first-key' | 'colon' | 'separator';

/** Assembles one value from tokens. After a token that breaks the grammar, it ignores the rest. */
export class JsonBuilder {
  private root: Json = null;
  private fault: JsonFault | undefined = undefined;
  private expecting: Expectation = 'value';
  /** The arrays and objects that are not closed yet, outermost first. */
  private readonly open: (Json[] | JsonObject)[] = [];
  private key = '';

  /** Returns the finished value, or the first fault in it, and gets ready for the next value. */
  take(): Json | JsonFault {
    const result = this.fault ?? this.root;
    this.root = null;
    this.fault = undefined;
    this.expecting = 'value';
    if (this.open.length > 0) this.open.length = 0;
    return result;
  }

  scalar(value: Json | JsonFault): void {
    if (this.fault) return;
    const { expecting } = this;
    if (value instanceof JsonFault) this.fault = value;
    else if (expecting === 'value' || expecting === 'first-item') this.insert(value);
    else if (typeof value !== 'string') this.unexpected('a value');
    else if (expecting === 'key' || expecting === 'first-key') this.startMember(value);
    else this.unexpected(`the string ${show(value)}`);
  }

  punctuation(mark: Punctuation): void {
    if (!this.fault && !this.accept(mark)) this.unexpected(`'${mark}'`);
  }

  private accept(mark: Punctuation): boolean {
    const { expecting } = this;
    if (mark === ':') {
      if (expecting !== 'colon') return false;
      this.expecting = 'value';
    } else if (mark === ',') {
      if (expecting !== 'separator') return false;
      this.expecting = this.isInArray() ? 'value' : 'key';
    } else if (mark === '{' || mark === '[') {
      if (expecting !== 'value' && expecting !== 'first-item') return false;
      const container = mark === '{' ? {} : [];
      this.insert(container);
      this.open.push(container);
      this.expecting = mark === '{' ? 'first-key' : 'first-item';
    } else {
      const mayEnd =
        expecting === 'separator' || expecting === 'first-key' || expecting === 'first-item';
      if (!mayEnd || this.isInArray() !== (mark === ']')) return false;
      this.open.pop();
      this.expecting = 'separator';
    }
    return true;
  }

  private isInArray(): boolean {
    return Array.isArray(this.open[this.open.length - 1]);
  }

  private startMember(key: string): void {
    if (Object.hasOwn(this.open[this.open.length - 1]!, key)) {
      this.fault = new JsonFault(`an object has the key ${show(key)} twice`);
    }
    this.key = key;
    this.expecting = 'colon';
  }

  private insert(value: Json): void {
    const { open, key } = this;
    this.expecting = 'separator';
    if (open.length === 0) {
      this.root = value;
      return;
    }
    const container = open[open.length - 1]!;
    if (Array.isArray(container)) container.push(value);
    // Assigning to `__proto__` would change the object's prototype, so that key is defined instead.
    else if (key !== '__proto__') container[key] = value;
    else Object.defineProperty(container, key, { value, enumerable: true });
  }

  private unexpected(found: string): void {
    const wanted: Record<Expectation, string> = {
      value: 'a value',
      'first-item': "a value or ']'",
      key: 'a key in quotes',
      'first-key': "a key in quotes or '}'",
      colon: "':' after the key",
      separator: this.isInArray() ? "',' or ']'" : "',' or '}'",
    };
    this.fault = new JsonFault(`expected ${wanted[this.expecting]}, not ${found}`);
  }
}
