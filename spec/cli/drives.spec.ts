import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { openDrives } from '../../lib/cli/machine/drives';
import { readDrives } from '../../lib/cli/options/drives';
import { drivesOf } from '../../lib/hardware/block/drives';
import { System } from '../../lib/object/system/system';
import { Project, bin, outputOf } from './project';
import { start } from './running';

const SIZE = 10_000;
const project = new Project({
  'board.ts': `
    import { Device, Machine, child, claimDrive, create, findDrive, property } from 'typeqom';
    import { qomType, systemOf, type Drive } from 'typeqom';
    // The name is one of typeqom/devices, which -drive must leave free.
    @qomType('at24c-eeprom') class Store extends Device {
      @property('str') drive = '';
      @property('int') get poke() { return 0; }
      set poke(at: number) { console.error('stored', this.storage?.write(at, Uint8Array.of(1, 2))); }
      storage: Drive | undefined;
      protected override realize() { this.storage = claimDrive(this, this.drive); }
    }
    @qomType('store-machine') class Board extends Machine {
      @child() readonly store = create(Store);
      protected override realize() { this.store.drive = findDrive(systemOf(this), 'mtd') ?? ''; }
    }`,
  'q.img': Buffer.from('QFI\xfb....', 'latin1'),
});
const image = join(project.folder, 'a.img');
beforeEach(() => project.write({ 'a.img': new Uint8Array(SIZE).fill(7) }));
const bytesAt = (at: number) => [...readFileSync(image).subarray(at, at + 2)];

/** Opens drives in this process. A `@` stands for the project's folder. */
function open(...texts: string[]) {
  const system = new System();
  openDrives(system, readDrives(texts.map((text) => text.replace('@', `${project.folder}/`))));
  return drivesOf(system);
}

describe('-drive', () => {
  it.each(['quit', 'SIGTERM', 'SIGKILL'] as const)('keeps a write through %s', async (end) => {
    const { stdio, child, status } = start(project, 'board.ts -qmp stdio -drive file=a.img,if=mtd');
    await stdio.negotiate();
    await stdio.qmp('qom-set', { path: 'store', property: 'poke', value: 9000 });
    if (end === 'quit') await stdio.qmp(end);
    else child.kill(end);
    await status;
    expect(bytesAt(9000)).toEqual([1, 2]);
  });

  it('tells the device and the user when the host has no room, and runs on', async () => {
    const poke = (at: number) => `qom-set store poke ${at}\\n`;
    const input = `printf '${[9000, 9000, 0].map(poke).join('')}quit\\n'`;
    const script = `ulimit -f 1; ${input} | "$@" -monitor stdio -drive file=a.img,if=mtd`;
    const command = [process.execPath, bin, 'run', 'board.ts'];
    const { status, stderr } = await project.exec('sh', '-c', script, 'sh', ...command);
    expect(stderr).toMatch(/^.*Cannot write 'a.img': EFBIG.*\n(stored false\n){2}stored true\n$/);
    expect([status, bytesAt(9000), bytesAt(0)]).toEqual([0, [7, 7], [1, 2]]);
  });

  it('reports a drive that nothing uses', async () => {
    const run = (args: string) => project.typeqom('run', 'board.ts', '-drive', ...args.split(' '));
    const [forBoard, spare] = await Promise.all([
      run('file=a.img,if=mtd,index=1'),
      run('file=a.img,if=none,id=d'),
      outputOf(run('file=a.img,if=none,id=d -device at24c-eeprom,drive=d')),
    ]);
    expect([forBoard.status, spare.status]).toEqual([1, 0]);
    expect(forBoard.stderr).toContain('no use for if=mtd,index=1');
    expect(spare.stderr).toContain('No device uses this drive. Give a device drive=d.');
  });

  it('with snapshot=on, reads back its writes across pages, and leaves the file alone', () => {
    const { drive } = open('file=@a.img,snapshot=on').get('none0')!;
    const expected = new Uint8Array(SIZE).fill(7);
    for (const [at, length] of [
      [4095, 2],
      [4097, 4200],
      [SIZE - 1, 1],
    ] as const) {
      const bytes = Uint8Array.from({ length }, (_, index) => index);
      expect(drive.write(at, bytes)).toBe(true);
      expected.set(bytes, at);
    }
    expect(drive.read(1, SIZE - 1)).toEqual(expected.subarray(1));
    expect(readFileSync(image).every((byte) => byte === 7)).toBe(true);
  });

  it.each(['readonly=on', 'read-only=on,snapshot=on'])('with %s, fails each write', (flags) => {
    const { drive } = open(`file=@a.img,${flags}`).get('none0')!;
    expect([drive.write(0, Uint8Array.of(1)), bytesAt(0)]).toEqual([false, [7, 7]]);
  });

  it('names a drive after its interface and index, and shares a file that nothing writes', () => {
    const drives = open('file=@a.img,if=sd,readonly=on', 'file=@a.img,if=sd,unit=3,snapshot=on');
    expect([...drives.keys()]).toEqual(['sd0', 'sd3']);
  });

  it.each([
    ['if=mtd', "'file' is missing"],
    ['file=@none.img', 'It does not exist'],
    ['file=@', 'not a regular file'],
    ['file=@a.img,format=qcow2', 'The only format is raw'],
    ['file=@q.img', 'looks like qcow2'],
    ['file=@a.img,if=mdt', "no interface 'mdt'"],
    ['file=@a.img,index=-1', 'An index is a number'],
    ['file=@a.img,index=0,unit=1', 'Keep one'],
    ['file=@a.img,snapshot=maybe', 'on or off'],
    ['file=@a.img,redonly=on', "Did you mean 'readonly'?"],
    ['file=@a.img file=@./a.img,readonly=on', 'has the same file'],
    ['file=@a.img,id=d file=@q.img,format=raw,id=d', "the id 'd' already"],
  ])('refuses %s', (texts, message) => {
    expect(() => open(...texts.split(' '))).toThrow(message);
  });
});
