import { Project, outputOf } from '../project';

const project = new Project({
  'board.ts': `
    import { Machine, addUnimplemented, addressSpaceOf, mapRegion, qomType, resetPhase } from 'typeqom';
    @qomType('bare-machine')
    export class Bare extends Machine {
      protected override realize(): void {
        mapRegion(addUnimplemented(this, 'gpio\\x1b', 16), 0);
      }
      @resetPhase('exit')
      protected boot(): void {
        addressSpaceOf(this).read(15, 2);
      }
    }`,
});
const run = (...args: string[]) => outputOf(project.typeqom('run', ...args));

describe('typeqom run', () => {
  it('prints the memory map in place of the tree, with control characters escaped', async () => {
    expect(await run('board.ts', '--memory-map')).toBe(
      'address-space: memory\n' +
        '  0000000000000000-ffffffffffffffff (prio 0, i/o): system\n' +
        '    0000000000000000-000000000000000f (prio -1000, i/o): gpio\\u001b\n',
    );
  });

  it('traces the classes of the guest log that it is given, once each', async () => {
    const error =
      'guest-error /machine/unattached/system[0]: Read of 1 byte at 0x10, where nothing is mapped.\n';
    const gap = "unimplemented /machine/gpio\\u001b[0]: Read of 1 byte at 0xf in 'gpio\\u001b'.\n";
    const tree = await run('board.ts');
    expect(await run('--trace', 'guest-error', 'board.ts')).toBe(error + tree);
    const flags = ['guest-error', 'unimplemented', 'guest-error'].flatMap((name) => [
      '--trace',
      name,
    ]);
    expect(await run('board.ts', ...flags)).toBe(gap + error + tree);
  });

  it('lists the events when given an unknown one', async () => {
    const { status, stderr } = await project.typeqom('run', 'board.ts', '--trace', 'unimp');
    expect([status, stderr]).toEqual([1, expect.stringContaining('guest-error, unimplemented')]);
  });
});
