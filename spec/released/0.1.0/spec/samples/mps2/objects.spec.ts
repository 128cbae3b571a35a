import { System, addObject, getProperty, parseProperty, removeObject } from 'typeqom';
import { expectQomError } from '../../../../../support/errors';
import { startBoard } from './start-board';

it.each([
  ['secret', {}, /needs data/],
  ['secret', { data: '!', format: 'base64' }, /not base64/],
  ['secret', { file: 'key.txt' }, /reads no files/],
  ['secret', { data: 'x', keyid: 'k' }, /decrypts nothing/],
  ['memory-backend-ram', {}, /size above 0/],
])('refuses a %s with %j', (type: string, props, message) => {
  expect(() => addObject(new System(), type, props, { id: 'a' })).toThrow(message);
});

it("keeps the board's RAM, and its size, while it is mapped", () => {
  const { board, system } = startBoard();
  expectQomError(() => removeObject(system, 'mps.ram'), 'in-use');
  expect(() => parseProperty(board.memoryBackend!, 'size', '1M')).toThrow(/keeps its size/);
  expect(getProperty(board.memoryBackend!, 'size')).toBe(2 ** 24);
});
