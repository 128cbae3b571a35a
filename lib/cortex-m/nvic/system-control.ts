import { RegisterGroup, beforeWrite, bitFields, logGuestError } from '../../../index';
import { onWrite, register } from '../../../index';
import { readPriorities, writePriorities, type Controller } from './controller';
import { has, put } from './exception-table';
import { BUS_FAULT, DEBUG_MONITOR, MEM_MANAGE, NMI, PEND_SV, SV_CALL } from './numbers';
import { SYS_TICK, USAGE_FAULT } from './numbers';

const ICSR_NMIPENDSET = 1 << 31;
const ICSR_PENDSVSET = 1 << 28;
const ICSR_PENDSVCLR = 1 << 27;
const ICSR_PENDSTSET = 1 << 26;
const ICSR_PENDSTCLR = 1 << 25;
const ICSR_ISRPENDING = 1 << 22;
const ICSR_RETTOBASE = 1 << 11;

const AIRCR_KEY = 0x05fa;
const AIRCR_SYSRESETREQ = 1 << 2;
/** VECTRESET and VECTCLRACTIVE. */
const AIRCR_FOR_DEBUGGERS = 0b11;

export const CCR_NONBASETHRDENA = 1 << 0;
export const CCR_USERSETMPEND = 1 << 1;
export const CCR_BFHFNMIGN = 1 << 8;
export const CCR_STKALIGN = 1 << 9;

export const SCR_SLEEPONEXIT = 1 << 1;
export const SCR_SEVONPEND = 1 << 4;

const Hfsr = bitFields({ vectTbl: 1, forced: 30, debugEvt: 31 });

const DEMCR_MON_EN = 1 << 16;
const DEMCR_MON_PEND = 1 << 17;

/** Each bit of SHCSR shows whether one exception is in one set. */
const SHCSR_BITS = [
  [0, 'active', MEM_MANAGE],
  [1, 'active', BUS_FAULT],
  [3, 'active', USAGE_FAULT],
  [7, 'active', SV_CALL],
  [8, 'active', DEBUG_MONITOR],
  [10, 'active', PEND_SV],
  [11, 'active', SYS_TICK],
  [12, 'pending', USAGE_FAULT],
  [13, 'pending', MEM_MANAGE],
  [14, 'pending', BUS_FAULT],
  [15, 'pending', SV_CALL],
  [16, 'enabled', MEM_MANAGE],
  [17, 'enabled', BUS_FAULT],
  [18, 'enabled', USAGE_FAULT],
] as const;

const V6_PRIORITIES = [SV_CALL, PEND_SV, SYS_TICK];
const V7_PRIORITIES = [...V6_PRIORITIES, MEM_MANAGE, BUS_FAULT, USAGE_FAULT, DEBUG_MONITOR];

/** The system control block. On ARMv6-M, the registers of ARMv7-M read as zero. */
export class SystemControl extends RegisterGroup<Controller> {
  @register(0x00) get cpuid(): number {
    return this.owner.core.cpuid;
  }
  @register(0x04) get icsr(): number {
    const { table, listener } = this.owner;
    const { pending } = table;
    let value = (table.next << 12) | (listener?.ipsr ?? 0);
    if (table.depth <= 1) value |= ICSR_RETTOBASE;
    for (let word = 1; word < table.words; word++) if (pending[word]) value |= ICSR_ISRPENDING;
    if (has(pending, SYS_TICK)) value |= ICSR_PENDSTSET;
    if (has(pending, PEND_SV)) value |= ICSR_PENDSVSET;
    return has(pending, NMI) ? value | ICSR_NMIPENDSET : value;
  }
  @register(0x08, { mask: 0xffff_ff80, resetFrom: 'resetVtor' }) vtor = 0;
  @register(0x0c) get aircr(): number {
    return 0xfa05_0000 | (this.owner.table.grouping << 8);
  }
  @register(0x10, { mask: 0x16 }) scr = 0;
  @register(0x14, { mask: 0x31b, resetFrom: 'resetCcr' }) ccr = 0;
  @register(0x18, { count: 3 }) shpr(index: number): number {
    return readPriorities(this.owner, MEM_MANAGE + 4 * index);
  }
  @register(0x24) get shcsr(): number {
    const { table } = this.owner;
    if (!this.isV7()) return 0;
    return SHCSR_BITS.reduce(
      (value, [bit, set, number]) => value | (Number(has(table[set], number)) << bit),
      0,
    );
  }
  @register(0x28, { access: 'write-1-to-clear' }) cfsr = 0;
  @register(0x2c, { access: 'write-1-to-clear' }) readonly hfsr = new Hfsr();
  @register(0x30, { access: 'write-1-to-clear' }) dfsr = 0;
  @register(0x34) mmfar = 0;
  @register(0x38) bfar = 0;
  @register(0x3c, { access: 'write-1-to-clear' }) afsr = 0;
  @register(0x40, { count: 16 }) id(index: number): number {
    return this.owner.core.featureIds[index] ?? 0;
  }
  @register(0x88, { mask: 0x00f0_0000 }) cpacr = 0;
  /** No debugger is visible to the guest, so that `if (C_DEBUGEN) __BKPT()` does not fault. */
  @register(0xf0, { access: 'write-1-to-clear' }) dhcsr = 0;
  @register(0xfc, { mask: 0x0109_07f1 }) demcr = 0;

  get resetVtor(): number {
    return this.owner.initVtor;
  }

  /** ARMv6-M always traps unaligned accesses. */
  get resetCcr(): number {
    return this.owner.core.features.v7 ? 0x200 : 0x208;
  }

  @beforeWrite('ccr', 'shcsr', 'mmfar', 'bfar')
  protected isV7(): boolean {
    return this.owner.core.features.v7;
  }

  @beforeWrite('cpacr')
  protected hasFpu(): boolean {
    return this.owner.core.features.fpu;
  }

  @onWrite('ccr', 'cpacr')
  protected tellCpu(): void {
    this.owner.listener?.controlsChanged();
  }

  @onWrite('icsr')
  protected changePending(value: number): void {
    const { owner } = this;
    if (value & (ICSR_PENDSVCLR | ICSR_PENDSTCLR)) {
      if (value & ICSR_PENDSVCLR) put(owner.table.pending, PEND_SV, false);
      if (value & ICSR_PENDSTCLR) put(owner.table.pending, SYS_TICK, false);
      owner.update();
    }
    if (value & ICSR_NMIPENDSET) owner.pend(NMI);
    if (value & ICSR_PENDSVSET) owner.pend(PEND_SV);
    if (value & ICSR_PENDSTSET) owner.pend(SYS_TICK);
  }

  @onWrite('vtor')
  protected checkVtor(value: number): void {
    if (this.owner.core.hasVtor || value === 0) return;
    logGuestError(this.owner, 'A real Cortex-M0 cannot move its vector table.', 'scb.vtor');
  }

  @onWrite('aircr')
  protected controlApplication(value: number): void {
    const { owner } = this;
    const complain = (message: string): void => logGuestError(owner, message, 'scb.aircr');
    if (value >>> 16 !== AIRCR_KEY) return complain('The write lacks the key, 0x05fa.');
    if (value & AIRCR_FOR_DEBUGGERS) complain('Only a debugger may set bits 0 and 1.');
    if (this.isV7()) owner.table.grouping = (value >> 8) & 7;
    owner.update();
    if (value & AIRCR_SYSRESETREQ) owner.requestSystemReset();
  }

  @onWrite('shpr')
  protected setPriorities(word: number, _: number, index: number): void {
    const numbers = this.isV7() ? V7_PRIORITIES : V6_PRIORITIES;
    writePriorities(this.owner, MEM_MANAGE + 4 * index, word, (number) => numbers.includes(number));
  }

  @onWrite('shcsr')
  protected setHandlerStates(value: number): void {
    const { table } = this.owner;
    for (const [bit, set, number] of SHCSR_BITS)
      put(table[set], number, (value & (1 << bit)) !== 0);
    this.owner.update();
  }

  @beforeWrite('demcr')
  protected controlMonitor(value: number): void {
    if (!this.isV7()) return;
    put(this.owner.table.enabled, DEBUG_MONITOR, (value & DEMCR_MON_EN) !== 0);
    if (value & DEMCR_MON_PEND) this.owner.pend(DEBUG_MONITOR);
    else this.owner.update();
  }
}
