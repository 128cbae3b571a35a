import { printJson } from '../../../lib/monitor/json/printer';

it('indents items, and leaves the punctuation in strings alone', () => {
  const value = { 'a, [': ['\\', '"}, ', { b: null }], c: 1 };
  expect(printJson(value, 4)).toBe(JSON.stringify(value, null, 4));
  expect(printJson([[], {}], 1)).toBe('[\n [\n ],\n {\n }\n]');
});

it.each([
  [1000, 1],
  [20, 10_000],
])('keeps %d levels around %d items on one line', (depth, count) => {
  let value: unknown = Array(count).fill(0);
  for (let level = 1; level < depth; level++) value = [value];
  expect(printJson(value, 4)).toBe(printJson(value));
});

it('indents a long reply of ordinary depth', () => {
  const value = { return: [{ properties: Array(5000).fill({ name: 'level', type: 'uint8' }) }] };
  expect(printJson(value, 4)).toBe(JSON.stringify(value, null, 4));
});
