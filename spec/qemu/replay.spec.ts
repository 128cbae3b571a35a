import { comparableReply, qmpFiles } from './qmp-cases';
import { comparable, parseQtestCase, qtestFiles } from './qtest-cases';
import { launch, typeqom } from './session';

it.each(qmpFiles)('answers $file over a socket as QEMU does', async ({ args, cases }) => {
  const { qmp, stop } = await launch(typeqom('mps2'), args);
  const replies = [];
  for (const { name, request, raw } of cases) {
    qmp.send(raw ?? JSON.stringify(request));
    replies.push([name, comparableReply(await qmp.reply())]);
  }
  expect(replies).toEqual(cases.map(({ name, reply }) => [name, comparableReply(reply)]));
  await stop();
});

it.each(qtestFiles)('answers $file over a socket as QEMU does', async ({ text }) => {
  const { args, exchanges } = parseQtestCase(text);
  const { qtest, stop } = await launch(typeqom('mps2'), args);
  expect(exchanges).not.toHaveLength(0);
  for (const { replies, ...exchange } of exchanges) {
    const answered = (await qtest.ask(exchange.request)).map(comparable);
    expect([exchange, answered]).toEqual([exchange, replies.map(comparable)]);
  }
  await stop();
});
