// Each folder here holds a snapshot that must load for ever, with its board. Never edit one or save
// it again. For a new format or a new kind of state, add a folder.
import { createHash } from 'node:crypto';
import { runInNewContext } from 'node:vm';
import { loadSnapshot, onTrace, systemOf } from 'typeqom';
import { STORED, bundlePage } from './bundle';
import { goOn, startBoard, usedBoard } from './format-1/board';
import { EXPECTED } from './format-1/expected';

function load(bytes: Uint8Array) {
  const { board } = startBoard();
  const warnings: string[] = [];
  onTrace(systemOf(board), 'warning', ({ message }) => warnings.push(message));
  loadSnapshot(board, bytes);
  expect(warnings).toEqual([]);
  return board;
}

it('loads the stored snapshot of format 1 whole, and goes on as the saved board does', () => {
  expect(goOn(usedBoard())).toEqual(EXPECTED);
  expect(goOn(load(STORED))).toEqual(EXPECTED);
});

it('still has the bytes that were first stored', () => {
  expect(createHash('sha256').update(STORED).digest('hex')).toBe(
    '2d13125826fb7b280c8da579fea8242392d88064de0c5438649598ee868958a2',
  );
});

it("moves a machine from Node to a minified bundle with none of Node's globals, and back", () => {
  const page = { TextDecoder, TextEncoder, outcome: '' };
  runInNewContext(bundlePage(), page);
  const { saved, found } = JSON.parse(page.outcome);
  expect(found).toEqual(EXPECTED);
  expect(goOn(load(Uint8Array.from(saved)))).toEqual(EXPECTED);
});
