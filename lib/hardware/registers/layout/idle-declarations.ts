// Finds declarations that are accepted but cannot act. They are warnings and not errors, because a
// device may work well enough in spite of them.

import { wordsOf, type RegisterAccess } from '../bits/access-words';
import { maskOf } from '../bits/bit-fields';
import type { Layout } from './layout';
import type { Register } from './register';
import { fieldSetOf, type Bank } from './register-member';

/** One sentence or two for each idle declaration of a type. */
export function idleDeclarations({ registers }: Layout, banks: readonly Bank[]): Set<string> {
  const messages = new Set<string>();
  for (const reg of registers) {
    if (reg.item > 0) continue;
    const problem = problemOf(reg, banks[reg.location.bank]!);
    if (problem) messages.add(`The register ${reg.member.subject} ${problem}`);
  }
  return messages;
}

const EMPTY =
  "an empty access list, which counts as 'read-write'. Give it a word, such as 'read-only'.";

function isEmpty(access: RegisterAccess | undefined): boolean {
  return access?.length === 0;
}

function problemOf(reg: Register, bank: Bank): string | undefined {
  if (isEmpty(reg.member.info.access)) return `has ${EMPTY}`;
  return reg.member.isComputed ? idleAccess(reg) : idleField(reg, bank);
}

/** Finds an access word or mask that needs the getter or setter that a computed register lacks. */
function idleAccess(reg: Register): string | undefined {
  const { info, hasGetter, hasSetter } = reg.member;
  const words = info.access === undefined ? [] : wordsOf(info.access);
  const onRead = words.find((word) => word.endsWith('-on-read'));
  if (onRead && !(hasGetter && hasSetter)) {
    return `is '${onRead}', which needs both a getter and a setter. Add them, or use @onRead.`;
  }
  const onWrite = words.find((word) => word.includes('write'));
  if (!hasSetter && reg.onWrite.length + reg.beforeWrite.length === 0 && (onWrite || info.mask)) {
    const declared = onWrite ? `is '${onWrite}'` : 'has a mask';
    return `${declared}, but nothing takes a write. Give it a setter or an @onWrite.`;
  }
  const readWord = words.find((word) => word.startsWith('read-'));
  if (hasGetter || reg.onRead.length > 0 || !readWord) return undefined;
  return `is '${readWord}', but nothing answers a read. Give it a getter or an @onRead.`;
}

function idleField(reg: Register, bank: Bank): string | undefined {
  const { access, mask } = reg.member.info;
  const fields = fieldSetOf(reg.held(bank))?.fields ?? [];
  if (mask && fields.length === 0 && wordsOf(access).includes('read-only')) {
    return 'is read-only, so its mask of writable bits does nothing. Remove one of them.';
  }
  for (const field of fields) {
    const own = field.options.access;
    if (isEmpty(own)) return `gives its field '${field.name}' ${EMPTY}`;
    if (mask === undefined || (own === undefined && !field.isExtension)) continue;
    if (wordsOf(own ?? access).includes('read-only') || maskOf(field) & BigInt(mask)) continue;
    return (
      `has a mask that leaves out its writable field '${field.name}'. Give it a @register with a ` +
      'wider mask, or make the field read-only.'
    );
  }
  return undefined;
}
