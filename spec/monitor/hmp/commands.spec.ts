import { runHmp } from 'typeqom/monitor';
import { formatMachineHelp } from '../../../lib/monitor/control/type-help';
import { startDesk } from './board';

let desk, emulator;
beforeEach(() => ({ desk, emulator } = startDesk()));
const run = (line) => runHmp(emulator, line).split('\r\n').slice(0, -1);

describe('a line', () => {
  it('is answered in CRLF lines, and a blank one with nothing', () => {
    expect(runHmp(emulator, '  qom-get "/machine"   legs ')).toBe('4\r\n');
    expect(runHmp(emulator, ' ')).toBe('');
  });

  it.each(['nope', 'info nope', 'constructor'])('names the unknown command %j', (line) => {
    expect(run(line)).toEqual([`unknown command: '${line}'`]);
  });

  it.each([
    ['qom-get one', 'qom-get: string expected', 'qom-get'],
    ['qom-get "one', 'qom-get: unterminated string', 'qom-get'],
    ['qom-get "\\q" x', 'qom-get: unsupported escape code \\q', 'qom-get'],
    ['qom-set -x a b c', 'qom-set: unsupported option -x', 'qom-set'],
    ['info status x', 'status: extraneous characters at the end of line', 'info status'],
  ])('points from the malformed %j to help', (line, complaint, topic) => {
    expect(run(line)).toEqual([complaint, `Try "help ${topic}" for more information`]);
  });

  it('does nothing if its end is malformed', () => {
    run('device_del one two');
    expect(run('qom-list /machine/peripheral')).toContain('one (child<card>)');
  });

  it('fails alone when a device throws', () => {
    expect(run('qom-get one fault')).toEqual([expect.stringMatching(/^Error: .*on fire/)]);
    expect(run('qom-get one slot')).toEqual(['-1']);
  });

  it('cannot steer the terminal through its output', () => {
    expect(run('\x1b[2J')).toEqual(["unknown command: '\\u001b[2J'"]);
  });
});

describe('commands', () => {
  it('set a property from the rest of the line, as text or with -j as JSON', () => {
    expect(run('qom-set one label two "words"')).toEqual([]);
    expect(run('qom-get one label')).toEqual(['"two \\"words\\""']);
    expect(run('qom-set -j one lit true')).toEqual([]);
    expect(run('qom-get one lit')).toEqual(['true']);
    expect(run('qom-set -j one lit "on"')[0]).toMatch(/^Error: /);
  });

  it('add and remove devices', () => {
    expect(run('device_add card,id=two,bus=slots,size=1M,lit')).toEqual([
      "warning: The short form 'lit' is deprecated. Write lit=on.",
    ]);
    expect(run('qom-get two size')).toEqual(['1048576']);
    expect(run('device_del two')).toEqual([]);
    expect(run('qom-get two size')[0]).toMatch(/^Error: /);
  });

  it('add and remove objects, from text or JSON', () => {
    run('object_add note,id=a,text=x,, y');
    run('object_add {"qom-type": "note", "id": "b", "marks": [18446744073709551615]}');
    expect(run('qom-get a text')).toEqual(['"x, y"']);
    expect(run('qom-get b marks')).toEqual(['[', '    18446744073709551615', ']']);
    run('object_del a');
    expect(run('qom-list /objects')).toEqual(['type (string)', 'b (child<note>)']);
  });

  it('change the run state', () => {
    const after = (line) => [...run(line), ...run('info status')].join();
    expect(['', 'c', 'stop', 'system_reset', 'q'].map(after)).toEqual([
      'VM status: paused (prelaunch)',
      'VM status: running',
      'VM status: paused',
      'VM status: paused (prelaunch)',
      'VM status: paused (shutdown)',
    ]);
    expect(desk.hub.resets).toBe(2);
  });
});

describe('info', () => {
  it('sorts the composition tree by bytes', () => {
    const tree = run('info qom-tree');
    expect(tree.slice(0, 3)).toEqual([
      '/machine (desk-machine)',
      '  /Spare (slots)',
      '  /hub (hub)',
    ]);
    expect(run('info qom-tree peripheral')).toEqual(['/peripheral (container)', '  /one (card)']);
  });

  it('shows the settings of each device on each bus, and runs no getter', () => {
    expect(run('info qtree')).toEqual([
      'bus: main-system-bus',
      '  type System',
      '  dev: hub, id ""',
      '    gpio-out "alert" 1',
      '    clock-in "pclk" freq_hz=32.8 KHz',
      '    chardev = ""',
      '    mmio 0000000000001000/0000000000000004',
      '    bus: slots',
      '      type slots',
      '      dev: card, id "one"',
      '        slot = -1 (0xffffffffffffffff)',
      '        size = 1536 (1.5 KiB)',
      '        speed = "slow"',
      '        lit = false',
      '        label = ""',
      'bus: Spare',
      '  type slots',
    ]);
  });

  it('shows the memory map', () => {
    expect(run('info mtree')).toContain('    0000000000001000-0000000000001003 (prio 0, i/o): hub');
  });
});

describe('help', () => {
  it('describes all commands, a group or one', () => {
    expect(run('help')).toContain('quit|q  -- end the emulator');
    expect(run('info')).toEqual(run('help info'));
    expect(run('? info qom-tree')).toEqual(['info qom-tree [path] -- show the composition tree']);
    expect(run('help nope')).toEqual(["unknown command: 'nope'"]);
  });

  it('lists only the types that a user can add', () => {
    expect(run('device_add help')).toEqual([
      'Uncategorized devices:',
      'name "card", bus slots, desc "A card"',
    ]);
    expect(run('object_add help')).toEqual(['List of user creatable objects:', '  note']);
    expect(formatMachineHelp()).toContain('desk                 A desk');
  });

  it("lists a type's options with their defaults, and leaves the machine as it was", () => {
    const before = [run('info qom-tree /'), run('info qtree')];
    expect(run('device_add "card,help"')).toEqual([
      'card options:',
      '  fault=<uint8>',
      '  label=<str>',
      '  lit=<bool>             -  (default: false)',
      '  note=<link<note>>',
      '  size=<size>            -  (default: 1536)',
      '  slot=<int8>            - Where it sits (default: -1)',
      '  speed=<Speed>          -  (default: "slow")',
    ]);
    expect(formatMachineHelp('desk-machine')).toEqual([
      'desk-machine options:',
      '  legs=<uint8>           -  (default: 4)',
    ]);
    expect([run('info qom-tree /'), run('info qtree')]).toEqual(before);
  });

  it.each(['device_add device', 'device_add note', 'device_add nope', 'object_add card'])(
    'is refused for %s',
    (line) => expect(run(`${line},help`)).toEqual([expect.stringMatching(/^Error: /)]),
  );
});
