import { Emulator, serveQtest } from 'typeqom/monitor';
import { Wire } from '../../../../../monitor/wire';
import { comparable, parseQtestCase, qtestFiles } from '../../../../../qemu/qtest-cases';
import { startFromArgs } from './replay';

it.each(qtestFiles)('answers $file as QEMU does', async ({ text }) => {
  const { args, exchanges } = parseQtestCase(text);
  const wire = new Wire();
  serveQtest(new Emulator(startFromArgs(args), { clock: 'manual' }), wire);
  expect(exchanges).not.toHaveLength(0);
  for (const exchange of exchanges) {
    const replies = (await wire.ask(`${exchange.request}\n`)).map(comparable);
    expect({ ...exchange, replies }).toEqual({
      ...exchange,
      replies: exchange.replies.map(comparable),
    });
  }
});
