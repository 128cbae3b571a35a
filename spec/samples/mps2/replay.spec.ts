import { comparable, parseQtestCase, qtestFiles } from '../../qemu/qtest-cases';
import { interpreterFor, startFromArgs } from './replay';

it.each(qtestFiles)('answers $file as QEMU does', ({ text }) => {
  const { args, exchanges } = parseQtestCase(text);
  const answer = interpreterFor(startFromArgs(args));
  expect(exchanges).not.toHaveLength(0);
  for (const exchange of exchanges) {
    const replies = answer(exchange.request).map(comparable);
    expect({ ...exchange, replies }).toEqual({
      ...exchange,
      replies: exchange.replies.map(comparable),
    });
  }
});
