// The first step of an import: the file becomes a tree of `Element`s, and derive.ts then links each
// `derivedFrom` to its base. This step and the next collect the file's mistakes in a `Report`.
import { statSync } from 'node:fs';
import { SAXParser, type Tag } from 'sax';
import { QomError } from '../../base/error';
import { detectEncoding, isFile, isWellFormed, readBytes } from '../../loader/source/files';
import { formatLocation, type Position } from '../../loader/source/location';
import type { Element } from './element';
import { LIMITS, type Report } from './report';

const WRAPPERS = new Set(['peripherals', 'registers', 'fields']);
/** The tags that become an `Element`. Any other, unless it is a wrapper, is a setting. */
const ELEMENT_TAGS = new Set([
  ...['device', 'cpu', 'peripheral', 'addressBlock', 'interrupt'],
  ...['cluster', 'register', 'field', 'enumeratedValues', 'enumeratedValue'],
]);

/** Parses the file that the report is for, and returns its `<device>` element. */
export function readXml(report: Report): Element {
  const { file } = report;
  if (!isFile(file)) {
    const message = `Cannot read ${formatLocation(file)}: there is no such file. Name an SVD file.`;
    throw new QomError('unreadable-file', message);
  }
  if (statSync(file).size > LIMITS.fileBytes) {
    const message = `This file exceeds the limit of ${LIMITS.fileBytes / 2 ** 20} MiB. Split it.`;
    throw report.refusal('svd-limit', undefined, message);
  }
  return new TreeBuilder(decode(readBytes(file)).replace(/\r\n?/g, '\n'), report).build();
}

/** Files often declare the wrong encoding, so the declaration counts only for invalid Unicode. */
function decode(bytes: Uint8Array): string {
  const detected = detectEncoding(bytes);
  const isMarked = detected !== 'utf-8' || bytes[0] === 0xef;
  if (isMarked || isWellFormed(bytes, detected)) return new TextDecoder(detected).decode(bytes);
  const damaged = new TextDecoder().decode(bytes);
  const head = damaged.slice(0, 1024);
  const declared = /<\?xml[^>]*encoding\s*=\s*["'](?!utf|ucs|unicode)([\w-]+)/i.exec(head)?.[1];
  // If most of the non-ASCII text is valid UTF-8, the file is UTF-8 with a few stray bytes.
  const count = (pattern: RegExp): number => damaged.match(pattern)?.length ?? 0;
  if (!declared && count(/[\x80-\uFFFC]/g) >= count(/\uFFFD/g)) return damaged;
  try {
    return new TextDecoder(declared ?? 'latin1').decode(bytes);
  } catch {
    // An unknown code page can spoil only the descriptions.
    return new TextDecoder('latin1').decode(bytes);
  }
}

/** Turns each run of white space, including SVD's two-character `\n`, into one space. */
function oneLine(text: string): string {
  return text.replace(/(?:[\s\p{Cc}]|\\n)+/gu, ' ').trim();
}

/** Builds the tree of elements from the events of a streaming XML parser. */
class TreeBuilder {
  private readonly parser = new SAXParser(true);
  private device: Element | undefined;
  private open: Element | undefined;
  private depth = 0;
  /** The depth of the setting being read, or 0 outside one. Tags inside a setting are ignored. */
  private settingDepth = 0;
  private text = '';

  constructor(
    private readonly xml: string,
    private readonly report: Report,
  ) {}

  build(): Element {
    const { parser, xml } = this;
    parser.onopentag = (tag) => this.enter(tag as Tag);
    parser.onclosetag = (name) => this.leave(name);
    parser.ontext = parser.oncdata = (text) => {
      if (this.settingDepth > 0) this.text += text;
    };
    parser.ondoctype = (doctype) => {
      if (!doctype.includes('<!ENTITY')) return;
      throw this.invalid('This file defines entities, which SVD does not use. Remove its DOCTYPE.');
    };
    parser.onerror = (error) => this.recover(error.message.split('\n')[0]!);
    // The parser refuses `<?xml ...?>` after white space. Blanking it keeps every line and column.
    parser.write(xml.replace(/^\s*<\?xml\s[^>]*>/, (all) => all.replace(/\S/g, ' ')));
    if (!this.device) throw this.notSvd('it has no <device>');
    if (this.open) {
      const { tag, line } = this.open;
      throw this.invalid(
        `This file is cut short, in the <${tag}> of line ${line}. Get a complete copy.`,
      );
    }
    return this.device;
  }

  private enter({ name: tag, attributes }: Tag): void {
    const parent = this.open;
    if (!parent && this.device) throw this.invalid(`<${tag}> follows </device>. Remove it.`);
    if (!parent && tag !== 'device') throw this.notSvd(`it starts with <${tag}>, not <device>`);
    this.depth++;
    if (parent) this.report.checkLimit(parent, this.depth, LIMITS.nesting, 'levels of nesting');
    if (this.settingDepth > 0 || WRAPPERS.has(tag)) return;
    if (!ELEMENT_TAGS.has(tag)) {
      this.settingDepth = this.depth;
      return;
    }
    const { line, column } = this.tagStart();
    this.open = {
      tag,
      line,
      column,
      parent,
      settings: new Map(),
      children: [],
      derivedFrom: (attributes.derivedFrom && oneLine(attributes.derivedFrom)) || undefined,
      base: undefined,
    };
    parent?.children.push(this.open);
    this.device ??= this.open;
  }

  /** Works back from the parser's position, at the end of a start tag, to where that tag begins. */
  private tagStart(): Position {
    const { line, column, position, startTagPosition } = this.parser;
    const length = position - startTagPosition;
    if (column > length) return { line: line + 1, column: column - length };
    const breaks = this.xml.slice(startTagPosition, position).split('\n').length - 1;
    const start = startTagPosition - 1;
    return { line: line + 1 - breaks, column: start - this.xml.lastIndexOf('\n', start) };
  }

  private leave(tag: string): void {
    const open = this.open!;
    if (this.settingDepth === this.depth) {
      const text = oneLine(this.text);
      if (tag === 'name' || tag === 'headerStructName' || tag === 'groupName') {
        this.report.checkLimit(open, text.length, LIMITS.nameLength, 'characters in a name');
      }
      if (text) open.settings.set(tag, text);
      this.text = '';
      this.settingDepth = 0;
    } else if (this.settingDepth === 0 && !WRAPPERS.has(tag)) this.open = open.parent;
    this.depth--;
  }

  /** Handles an XML error. A stray `&` or `<` in text is only a warning; the rest are thrown. */
  private recover(fault: string): void {
    if (!this.device) throw this.notSvd('it is not XML');
    if (this.open && !/^Invalid character (in )?entity|^Unencoded </.test(fault)) {
      const { tag, line } = this.open;
      throw this.invalid(
        `The XML is malformed in the <${tag}> of line ${line}: ${fault.replace(/\.$/, '')}. Correct it.`,
      );
    }
    const complaint = "has a '&' or '<' that is not valid XML. It is read as text.";
    if (this.open) this.report.warn(this.open, 'svd-text', complaint);
    this.parser.resume();
  }

  private notSvd(reason: string): QomError {
    return this.invalid(`This is not an SVD file: ${reason}. Name the chip's .svd file.`);
  }

  private invalid(message: string): QomError {
    const at: Position = { line: this.parser.line + 1, column: Math.max(1, this.parser.column) };
    return this.report.refusal('invalid-svd', at, message);
  }
}
