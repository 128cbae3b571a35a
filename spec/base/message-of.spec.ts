import { messageOf } from '../../lib/base/error';

it.each([
  [new Error('broken'), 'broken'],
  [{ message: 'from another realm' }, 'from another realm'],
  ['text', 'text'],
  [undefined, 'undefined'],
  [Object.create(null), 'an object'],
])('has words for whatever is thrown: %p', (thrown, text) => {
  expect(messageOf(thrown)).toBe(text);
});
