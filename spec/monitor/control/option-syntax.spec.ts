import { parseOptions } from '../../../lib/monitor/control/option-syntax';
import { expectQomError } from '../../support/errors';

const valuesOf = (text) => ({ ...parseOptions(text, 'driver').values });

it.each([
  ['led,color=red', { driver: 'led', color: 'red' }],
  ['color=red,driver=led', { driver: 'led', color: 'red' }],
  ['led,text=a,,b,,,n=1', { driver: 'led', text: 'a,b,', n: '1' }],
  ['led,text=a=b,empty=', { driver: 'led', text: 'a=b', empty: '' }],
  ['led,n=1,n=2,', { driver: 'led', n: '2' }],
  ['led,text=help', { driver: 'led', text: 'help' }],
  ['', {}],
])('reads %j', (text, values) => {
  expect(valuesOf(text)).toEqual(values);
  expect(parseOptions(text, 'driver')).toMatchObject({ help: false, warnings: [] });
});

it('takes a bare key for on and nokey for off, with a warning', () => {
  const { values, warnings } = parseOptions('server,nowait');
  expect({ ...values }).toEqual({ server: 'on', wait: 'off' });
  expect(warnings).toEqual([
    expect.stringContaining('Write server=on'),
    expect.stringContaining('Write wait=off'),
  ]);
});

it.each(['help', '?', 'led,help', 'led,?,n=1'])('sees that %j asks for help', (text) => {
  const { help, values } = parseOptions(text, 'driver');
  expect([help, values.driver]).toEqual([true, text.startsWith('led') ? 'led' : undefined]);
});

it('treats the names of Object.prototype as any others', () => {
  const { values } = parseOptions('__proto__=1');
  expect([Object.keys(values), 'toString' in values]).toEqual([['__proto__'], false]);
});

it.each(['led,=1', ',n=1'])('refuses the option without a name in %j', (text) => {
  expectQomError(() => parseOptions(text, 'driver'), 'bad-usage', 'has no name');
});
