import { reset, resetAlone, runResetPhase } from 'typeqom';
import { expectQomError } from '../support/errors';
import { HOST, bootHost, drain, during, log, types, whole } from './rig';

it('resets one device without its buses, and leaves later resets whole', () => {
  const { host } = bootHost();
  resetAlone(host, 'wakeup');
  expect(types).toEqual(['wakeup', 'wakeup', 'wakeup']);
  expect(drain()).toEqual(whole('host'));
  reset(host);
  expect(log).toEqual(whole(...HOST));
});

it.each(['enter', 'hold', 'exit'] as const)('runs %s alone', (phase) => {
  runResetPhase(bootHost().host, phase);
  expect(log).toEqual([`${phase} host`]);
});

it('refuses an unknown phase, a reset from enter, and a call from its own method', () => {
  const { host, a } = bootHost();
  expectQomError(() => runResetPhase(host, 'hld' as never), 'invalid-argument', 'hold');
  during('enter host', () => reset(a));
  expectQomError(() => runResetPhase(host, 'enter'), 'reset-in-progress', 'enter phase');
  during('hold host', () => resetAlone(host));
  expectQomError(() => resetAlone(host), 'reset-in-progress', 'its own reset method');
});
