import { Device, MemoryDrive, System, addDrive, claimDrive, create, findDrive } from 'typeqom';
import { property, qomType, realize, unparent, unrealize, type Drive } from 'typeqom';

@qomType('disk-user')
class DiskUser extends Device {
  @property('str') drive = '';
  @property('bool') fails = false;
  storage: Drive | undefined;

  protected override realize() {
    this.storage = claimDrive(this, this.drive);
    if (this.fails) throw new Error('It failed.');
  }
}

const blank = () => new MemoryDrive(new Uint8Array(4));
let system: System;
beforeEach(() => void (system = new System()));

function plug(drive: string, fails = false) {
  const device = create(DiskUser, { drive, fails }, { system });
  realize(device);
  return device;
}

describe('a drive', () => {
  it('stores a copy, and reads a copy', () => {
    const [drive, bytes] = [blank(), Uint8Array.of(1, 2)];
    expect(drive.write(2, bytes)).toBe(true);
    bytes.fill(9);
    drive.read(0, 4).fill(9);
    expect([...drive.read(1, 3)]).toEqual([0, 1, 2]);
  });

  it('fails every write if it is read-only', () => {
    const drive = new MemoryDrive(Uint8Array.of(7), { readOnly: true });
    expect(drive.write(0, Uint8Array.of(1))).toBe(false);
    expect([...drive.bytes]).toEqual([7]);
  });

  it.each([-1, 0.5, NaN, 3])('refuses two bytes at offset %d, and stores neither', (offset) => {
    const drive = blank();
    expect(() => drive.read(offset, 2)).toThrow(/offset/);
    expect(() => drive.write(offset, Uint8Array.of(1, 1))).toThrow(/offset/);
    expect([...drive.bytes]).toEqual([0, 0, 0, 0]);
  });

  it('refuses a size in place of contents, and a misspelled option', () => {
    expect(() => new MemoryDrive(512 as never)).toThrow('new Uint8Array(512)');
    expect(() => new MemoryDrive(new Uint8Array(1), { readonly: true } as never)).toThrow(
      'readOnly',
    );
  });
});

describe("a system's drives", () => {
  it('take the lowest free index of their interface', () => {
    addDrive(system, 'b', blank(), { if: 'mtd', index: 1 });
    for (const id of ['a', 'c']) addDrive(system, id, blank(), { if: 'mtd' });
    expect([0, 1, 2, 3].map((i) => findDrive(system, 'mtd', i))).toEqual([
      'a',
      'b',
      'c',
      undefined,
    ]);
    expect([findDrive(system, 'sd'), findDrive(new System(), 'mtd')]).toEqual([
      undefined,
      undefined,
    ]);
  });

  it('share neither an id nor an index', () => {
    addDrive(system, 'a', blank(), { if: 'sd' });
    expect(() => addDrive(system, 'a', blank())).toThrow("the id 'a' already");
    expect(() => addDrive(system, 'b', blank(), { if: 'sd', index: 0 })).toThrow('if=sd,index=0');
  });

  it('are named by id, or not at all', () => {
    const drive = addDrive(system, 'flash', blank());
    expect([plug('flash').storage, plug('').storage]).toEqual([drive, undefined]);
    expect(() => plug('flsh')).toThrow("Did you mean 'flash'?");
  });

  it.each([unrealize, unparent])('serve one device, until %p', (end) => {
    const drive = addDrive(system, 'a', blank());
    const first = plug('a');
    expect(() => plug('a')).toThrow('is using');
    end(first);
    expect(plug('a').storage).toBe(drive);
  });

  it('are given back by a realize that fails', () => {
    const drive = addDrive(system, 'a', blank());
    expect(() => plug('a', true)).toThrow('It failed.');
    expect(plug('a').storage).toBe(drive);
  });
});
