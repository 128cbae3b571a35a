import type { ObjectId } from '../../model';
import { fromHex } from '../widgets/format';
import type { Board } from './board';

/** Finds the objects that match every word of a query. */
export function search(board: Board, query: string): ObjectId[] {
  const tests = query
    .toLowerCase()
    .trim()
    .split(/\s+/)
    .map((word) => testFor(board, word));
  return [...board.paths.keys()].filter((id) => tests.every((test) => test(id)));
}

/** A word with a `/` matches a path. Others match a name, type, register, property or address. */
function testFor(board: Board, word: string): (id: ObjectId) => boolean {
  const has = (text: string): boolean => text.toLowerCase().includes(word);
  if (word.includes('/')) return (id) => has(board.paths[id]!);

  const { types, layouts, declarations } = board.data;
  const isWord = (name: string): boolean => name.toLowerCase() === word;
  // Only an object's own name and type match in part, or a few letters would match everything.
  const typeMatches = types.map(({ name, className }) => has(name) || has(className));
  const layoutMatches = layouts.map((layout) => layout.some(({ name }) => isWord(name)));
  const declarationMatches = declarations.map(({ name }) => isWord(name));
  const owners = ownersAt(board, word);
  return (id) => {
    const { name, type, properties, registers } = board.object(id);
    return (
      has(name) ||
      typeMatches[type]! ||
      owners.has(id) ||
      (registers !== undefined && layoutMatches[registers.layout]!) ||
      properties.some(({ declaration }) => declarationMatches[declaration]) ||
      board.typeChain(id).some((each) => isWord(each.name) || each.interfaces.some(isWord))
    );
  };
}

/** If the word is a hex address, finds the objects whose memory regions answer there. */
function ownersAt({ data }: Board, word: string): Set<ObjectId | undefined> {
  if (!/^0x[\da-f][\da-f_]*$/.test(word)) return new Set();
  const address = BigInt(word.replaceAll('_', ''));
  const ranges = data.spaces
    .flatMap(({ flat }) => flat)
    .filter(({ start, size }) => {
      const offset = address - fromHex(start);
      return offset >= 0n && offset < fromHex(size);
    });
  return new Set(ranges.map(({ owner }) => owner));
}
