import { join } from 'node:path';
import { Project, checkout, outputOf } from '../../cli/project';

it('prints a reading through the UART at each timer interrupt', async () => {
  const output = await outputOf(new Project({}).node(join(checkout, 'scripts/start.mjs')));
  expect(output.trimEnd().split('\n')).toEqual([
    'Hello from UART0 of the MPS2 AN385.',
    '0.500 s: IRQ 8 from timer0, and the TMP105 reads 21.5 C.',
    '1.000 s: IRQ 8 from timer0, and the TMP105 reads 23.25 C.',
    '1.500 s: IRQ 8 from timer0, and the TMP105 reads 25.125 C.',
  ]);
});
