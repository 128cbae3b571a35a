// A SPI NOR flash. A command lasts for as long as the chip is selected. Commands that read answer byte
// by byte, and those that change something act when the chip is deselected. They take no time, so the
// chip is never busy.
import { MemoryDrive, QomError, claimDrive, logGuestError, logUnimplemented } from '../../../index';
import { gpioIn, property, qomType, resetPhase, type Drive } from '../../../index';
import { FLASH_COMMANDS, KIB, type FlashCommand, type SpiFlashFamily } from './flash-commands';
import { STATUS_LOCK, WRITABLE_STATUS, protectedRange } from './flash-status';
import { SpiPeripheral } from './spi-bus';

const PAGE_SIZE = 256;
const ERASED = 0xff;
/** What the bus reads while the chip does not drive its output. */
const SILENT = 0;
const WRITE_ENABLE_LATCH = 1 << 1;
/** The bits of Micron's flag status register. */
const FLAGS = { ready: 1 << 7, erase: 1 << 5, program: 1 << 4, protection: 1 << 1 };

const hex = (value: number): string => `0x${value.toString(16)}`;

/** The base class of SPI NOR flashes. A part supplies `family`, `jedecId` and `size`. */
@qomType('m25p80-generic', { abstract: true })
export abstract class SpiFlash extends SpiPeripheral {
  abstract readonly family: SpiFlashFamily;
  /** The three bytes that command 0x9f reads, with the maker's highest. */
  abstract readonly jedecId: number;
  /** In bytes: a power of two from 64 KiB to 16 MiB. */
  abstract readonly size: number;

  /** The id of the drive that holds the contents. Without one, the chip starts erased. */
  @property('str') drive = '';

  private storage: Drive = new MemoryDrive(new Uint8Array());
  private status = 0;
  private errorFlags = 0;
  private isWriteEnabled = false;
  private isWriteProtected = false;
  private isPoweredDown = false;
  private isResetEnabled = false;

  // The command in progress. Its opcode is undefined if there is none, or if the chip ignores it.
  private opcode: number | undefined = undefined;
  private byteCount = 0;
  private address = 0;
  /** The page that is being read, or the data that is to be written. */
  private readonly buffer = new Uint8Array(PAGE_SIZE);

  protected override realize(): void {
    const { size } = this;
    const refuse = (reason: string): never => {
      throw new QomError('invalid-value', `The flash ${this.constructor.name} ${reason}`);
    };
    if (!Object.hasOwn(FLASH_COMMANDS, this.family)) {
      refuse(`needs one of these as its family: ${Object.keys(FLASH_COMMANDS).join(', ')}.`);
    }
    if (!Number.isInteger(Math.log2(size)) || size < 64 * KIB || size > 2 ** 24) {
      refuse(`needs a size that is a power of two from 64 KiB to 16 MiB, not ${size}.`);
    }
    this.storage =
      claimDrive(this, this.drive) ?? new MemoryDrive(new Uint8Array(size).fill(ERASED));
    if (this.storage.size !== size) {
      refuse(
        `holds ${size} bytes, but the drive '${this.drive}' has ${this.storage.size}. ` +
          'Give it an image of its own size, padded with 0xff.',
      );
    }
  }

  /** The contents and the protection bits outlast a reset, as they outlast a loss of power. */
  @resetPhase('enter')
  protected powerUp(): void {
    this.isWriteEnabled = this.isPoweredDown = this.isResetEnabled = false;
    this.errorFlags = this.byteCount = 0;
    this.opcode = undefined;
  }

  @gpioIn('WP#')
  protected writeProtect(level: boolean): void {
    this.isWriteProtected = !level;
  }

  transfer(word: number): number {
    const byte = word & 0xff;
    const { command } = this;
    this.byteCount++;
    if (this.byteCount === 1) this.begin(byte);
    if (!command) return SILENT;
    const dataCount = this.dataCount(command);
    if (dataCount > 0) return this.exchangeData(command, dataCount - 1, byte);
    if (this.byteCount <= 1 + (command.addressBytes ?? 0)) {
      this.address = ((this.address << 8) | byte) % this.size;
    }
    return SILENT;
  }

  protected override deselect(): void {
    if (this.byteCount === 0) return;
    const { command } = this;
    try {
      if (command) this.finish(command, this.dataCount(command));
    } finally {
      this.isResetEnabled = command?.action === 'enable-reset';
      this.opcode = undefined;
      this.byteCount = 0;
    }
  }

  private get command(): FlashCommand | undefined {
    return this.opcode === undefined ? undefined : FLASH_COMMANDS[this.family][this.opcode];
  }

  /** How many bytes of data have passed. It is negative until the address and dummies are complete. */
  private dataCount({ addressBytes = 0, dummyBytes = 0 }: FlashCommand): number {
    return this.byteCount - 1 - addressBytes - dummyBytes;
  }

  private begin(opcode: number): void {
    const command = FLASH_COMMANDS[this.family][opcode];
    if (!command) return logUnimplemented(this, `There is no command ${hex(opcode)}.`);
    if (this.isPoweredDown && command.action !== 'wake') {
      return logGuestError(this, `Command ${hex(opcode)} is ignored in power-down. Send 0xab.`);
    }
    this.opcode = opcode;
    this.address = 0;
    this.buffer.fill(ERASED);
  }

  private exchangeData({ action }: FlashCommand, index: number, byte: number): number {
    const address = (this.address + index) % this.size;
    const column = address % PAGE_SIZE;
    const deviceId = (this.jedecId - 1) & 0xff;
    switch (action) {
      case 'read':
        if (index === 0 || column === 0) {
          this.buffer.set(this.storage.read(address - column, PAGE_SIZE));
        }
        return this.buffer[column] ?? ERASED;
      case 'read-status':
        return (this.status & 0xff) | (this.isWriteEnabled ? WRITE_ENABLE_LATCH : 0);
      case 'read-status-2':
        return this.status >> 8;
      case 'read-flags':
        return FLAGS.ready | this.errorFlags;
      case 'read-jedec-id':
        return index < 3 ? (this.jedecId >> (16 - 8 * index)) & 0xff : 0;
      case 'read-device-id':
        return address % 2 === 0 ? this.jedecId >> 16 : deviceId;
      case 'wake':
        return deviceId;
      default:
        // Data that passes the end of a page wraps round to its start.
        this.buffer[column] = byte;
        return SILENT;
    }
  }

  private finish({ action, eraseSize = this.size }: FlashCommand, dataCount: number): void {
    const [first = 0, second = 0] = this.buffer;
    switch (action) {
      case 'write-enable':
      case 'write-disable':
        this.isWriteEnabled = action === 'write-enable';
        break;
      case 'power-down':
      case 'wake':
        this.isPoweredDown = action === 'power-down';
        break;
      case 'clear-flags':
        this.errorFlags = 0;
        break;
      case 'reset':
        if (this.isResetEnabled) this.powerUp();
        else this.ignore('it must come straight after 0x66');
        break;
      case 'write-status': {
        const hasBoth = dataCount === 2 && this.family === 'w25q';
        const high = hasBoth ? second : this.status >> 8;
        if (this.mayWrite(dataCount === 1 || hasBoth)) this.writeStatus((high << 8) | first);
        break;
      }
      case 'write-status-2':
        if (this.mayWrite(dataCount === 1)) this.writeStatus((first << 8) | (this.status & 0xff));
        break;
      case 'program':
        if (this.mayWrite(dataCount > 0)) this.change('program', PAGE_SIZE);
        break;
      case 'erase':
        if (this.mayWrite(dataCount === 0)) this.change('erase', eraseSize);
        break;
    }
  }

  private mayWrite(hasRightLength: boolean): boolean {
    if (!hasRightLength) this.ignore(`its length cannot be ${this.byteCount}`);
    else if (!this.isWriteEnabled) this.ignore('writing is not enabled. Send 0x06 first');
    return hasRightLength && this.isWriteEnabled;
  }

  private writeStatus(status: number): void {
    if (this.status & STATUS_LOCK && this.isWriteProtected) {
      return this.ignore('WP# locks the status register');
    }
    this.status = status & WRITABLE_STATUS[this.family];
    this.isWriteEnabled = false;
  }

  /** Programs or erases the block of this length in which the command's address lies. */
  private change(action: 'program' | 'erase', length: number): void {
    const start = this.address - (this.address % length);
    const [from, to] = protectedRange(this.family, this.size, this.status);
    if (start < to && from < start + length) {
      this.errorFlags |= FLAGS[action] | FLAGS.protection;
      return this.ignore(`${hex(from)} to ${hex(to - 1)} is protected`);
    }
    this.isWriteEnabled = false;
    // Programming can only clear bits.
    const bytes =
      action === 'erase'
        ? new Uint8Array(length).fill(ERASED)
        : this.storage.read(start, length).map((old, column) => old & (this.buffer[column] ?? old));
    if (this.storage.write(start, bytes)) return;
    this.errorFlags |= FLAGS[action];
    this.ignore(`the drive ${this.storage.readOnly ? 'is read-only' : 'could not be written'}`);
  }

  private ignore(reason: string): void {
    logGuestError(this, `Command ${hex(this.opcode ?? 0)} is ignored: ${reason}.`);
  }
}
