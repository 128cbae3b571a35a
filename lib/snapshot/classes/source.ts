// Some facts about a field are not in its value: whether the class ever assigns it, or points it at
// a table's entry. A class's own text, which JavaScript keeps, is the only place that has them.

/** Matches the start of an expression that makes a new object, or holds none. */
const FRESH = /^(?:[{[]|new\s|undefined\b|null\b|void\s)/;
/** Matches an expression that picks one of several objects. */
const CHOICE = /[[?]|\.(?:get|find|at)\(/;

/** How a class uses one member. */
export interface Usage {
  /** Some code assigns it. */
  readonly isAssigned: boolean;
  /** Code other than its initializer assigns it. */
  readonly changes: boolean;
  /** It may point to an object that is not its own, which a load must not overwrite. */
  readonly borrows: boolean;
  /** The same for the items of the array or map that it holds. */
  readonly itemsBorrow: boolean;
  /** What it borrows looks like a constant. */
  readonly holdsConstants: boolean;
  /** It is compared with `===`, so a copy of a constant would not do. */
  readonly isCompared: boolean;
}

export function textOf(code: unknown): string {
  return typeof code === 'function' ? Function.prototype.toString.call(code) : '';
}

/** A short number that tells two texts apart. It is the FNV-1a hash. */
export function hashOf(text: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return hash >>> 0;
}

/** Whether an expression reads a constant, as `IDLE`, `on ? Mode.fast : slow` and `MODES[index]` do. */
function readsConstant(expression: string): boolean {
  const outline = expression.replace(/\[[^\]]*\]|\.(?:get|find|at)\([^)]*\)|!/g, '');
  const branches = outline.replace(/^[^?]*\?(?![?.])/, '').split(/:|\?\?/);
  return branches.some((branch) =>
    /^\s*(?!this\b)(?:[\w$]+\.)?[A-Z][\w$.]*\s*(?:[,)}]|$)/.test(branch),
  );
}

/** The text of a class, without the setters that TypeScript writes for its decorators. */
export function sourceOf(target: unknown): string {
  return textOf(target).replace(/\bobj\.[\w$]+ = value;/g, '');
}

const literally = (name: string): string => name.replace(/[^\w]/g, '\\$&');

export function usageIn(source: string, member: string): Usage {
  const name = `${literally(member)}(?![\\w$])`;
  const find = (pattern: string): string[] =>
    Array.from(source.matchAll(new RegExp(pattern, 'g')), (match) => match[1] ?? '');
  const isForeign = (value: string): boolean => {
    const local = /^[\w$]+(?=\s*(?:[,)}]|$))/.exec(value)?.[0];
    const declared = local && find(`(?:const|let|var) ${literally(local)}\\s*=\\s*([^;]*)`);
    return declared?.length
      ? !(declared as string[]).every((it) => FRESH.test(it))
      : !FRESH.test(value);
  };
  const values = find(`\\.${name}\\s*(?:\\?\\?|\\|\\|)?=(?!=)\\s*([^;]*)`);
  const initial = find(
    `(?:^|[;{}\\n])\\s*${name}\\s*(?:;|=(?!=)\\s*([^;]*))|\\(this,\\s*"${name}"`,
  );
  const updates = find(
    `\\.${name}\\s*(?:\\+\\+|--|[-+*/%&|^]=|<<=|>>>?=)|(?:\\+\\+|--)this\\.${name}`,
  );
  const changes = updates.length > 0 || (values.length > 0 && values.length + initial.length > 1);
  const borrowed = values.filter((value) => isForeign(value) && (changes || CHOICE.test(value)));
  const items = [
    ...find(`\\.${name}\\[[^;=]*\\]\\s*=(?!=)\\s*([^;]*)`),
    ...find(`\\.${name}\\.(?:push|unshift|fill|add)\\(\\s*([^;]*)`),
    ...find(`\\.${name}\\.set\\([^,;]*,\\s*([^;]*)`),
  ].filter(isForeign);
  const other = '(?!\\s*(?:undefined|null|void)\\b)';
  return {
    isAssigned: values.length > 0,
    changes,
    borrows: borrowed.length > 0,
    itemsBorrow: items.length > 0,
    holdsConstants: [...borrowed, ...items].some(readsConstant),
    isCompared: find(`\\.${name}\\s*[=!]==${other}|switch\\s*\\(this\\.${name}\\)`).length > 0,
  };
}

/** Whether a setter only stores its argument, as the one that is made for an `accessor` does. */
export function onlyStores(setter: unknown): boolean {
  const stores =
    /\(([\w$]+)\)\s*\{\s*(?:this\.#[\w$]+\s*=\s*\1|[\w$.]+\(this,\s*[\w$]+,\s*\1(?:,\s*"f")?\));?\s*\}$/;
  const text = textOf(setter);
  const isPrivate = text.includes('#') || /private/i.test(text);
  return /_accessor_storage|\[native code\]/.test(text) || (isPrivate && stores.test(text));
}
