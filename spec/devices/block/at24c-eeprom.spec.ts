import { Device, MemoryDrive, System, addDrive, child, create, qomType } from 'typeqom';
import { realize, reset, type Drive, type Props } from 'typeqom';
import { At24cEeprom, I2cBus } from 'typeqom/devices';

@qomType('eeprom-host')
class Host extends Device {
  @child() readonly i2c = create(I2cBus);
}

class FullDrive extends MemoryDrive {
  protected override writeBytes(offset: number, bytes: Uint8Array) {
    return offset < 2 && super.writeBytes(offset, bytes);
  }
}

function plug(props: Props<At24cEeprom>, drive?: Drive) {
  const system = new System();
  if (drive) addDrive(system, 'rom', drive);
  const host = create(Host, {}, { system });
  realize(host);
  const { i2c } = host;
  const all = { address: 0x50, drive: drive ? 'rom' : '', ...props };
  realize(create(At24cEeprom, all, { system }), i2c);
  return {
    host,
    write(...bytes: number[]) {
      i2c.start(0x50, 'write');
      const answers = bytes.map((byte) => i2c.write(byte));
      i2c.stop();
      return answers;
    },
    read(count: number, ...offset: number[]) {
      i2c.start(0x50, 'write');
      offset.forEach((byte) => i2c.write(byte));
      i2c.start(0x50, 'read');
      const bytes = Array.from({ length: count }, () => i2c.read());
      i2c.stop();
      return bytes;
    },
  };
}

describe('at24c-eeprom', () => {
  it.each([
    [{ romSize: 256 }, [0xff]],
    [{ romSize: 256, addressSize: 2 }, [0, 0xff]],
    [{ romSize: 512 }, [0xff, 0xff]],
  ])('with %j, takes the offset %j and wraps at its end', (props, offset) => {
    const drive = new MemoryDrive(new Uint8Array(props.romSize).fill(7));
    const rom = plug(props, drive);
    rom.write(...offset, 1, 2);
    expect([drive.bytes.at(-1), drive.bytes[0]]).toEqual([1, 2]);
    expect([rom.read(1, ...offset), rom.read(2)]).toEqual([[1], [2, 7]]);
  });

  it('keeps its contents through a reset, and reads from the start again', () => {
    const rom = plug({ romSize: 8 });
    rom.write(0, 5);
    reset(rom.host);
    expect(rom.read(2)).toEqual([5, 0]);
  });

  it('acknowledges and drops data if it is not writable', () => {
    const drive = new MemoryDrive(Uint8Array.of(1, 2), { readOnly: true });
    const rom = plug({ romSize: 2, writable: false }, drive);
    expect(rom.write(0, 9)).toEqual([true, true]);
    expect(rom.read(2)).toEqual([2, 1]);
  });

  it('neither acknowledges nor keeps a byte that the drive fails to store', () => {
    const rom = plug({ romSize: 4 }, new FullDrive(new Uint8Array(4)));
    expect(rom.write(1, 8, 9)).toEqual([true, true, false]);
    expect(rom.read(2, 1)).toEqual([8, 0]);
  });

  it('reads as 0xff after half an offset', () => {
    expect(plug({ romSize: 512 }).read(2, 0)).toEqual([0xff, 0xff]);
  });

  it('refuses to have no size, a drive of another size, or one that it cannot write', () => {
    const drive = new MemoryDrive(new Uint8Array(4), { readOnly: true });
    expect(() => plug({})).toThrow('Set rom-size');
    expect(() => plug({ romSize: 8 }, drive)).toThrow('has 4 bytes, but rom-size is 8');
    expect(() => plug({ romSize: 4 }, drive)).toThrow('writable=off');
  });
});
