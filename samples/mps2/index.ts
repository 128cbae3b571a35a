import { Clock, Machine, addAliasRegion, addRam, child, connect } from 'typeqom';
import { connectClock, containerAt, create, gpioInOf, hasChardev, mapDevice } from 'typeqom';
import { mapRegion, qomType, realize, setClock, systemOf, type SysBusDevice } from 'typeqom';
import { addObject, link, removeObject, setProperty, unmapRegion } from 'typeqom';
import { Armv7m } from 'typeqom/cortex-m';
import { CmsdkDualTimer, CmsdkTimer, CmsdkUart, CmsdkWatchdog, Mps2Fpgaio } from 'typeqom/devices';
import { OrIrq, Mps2Scc, UnimplementedDevice, VersatileI2c } from 'typeqom/devices';
import { MemoryBackend, MemoryBackendRam } from './memory-backend';
// For -object and object-add.
import './secret';

const KiB = 1024;
const MiB = 1024 * KiB;
const SYSCLK_HZ = 25_000_000;
const OSCILLATORS_HZ = [50_000_000, 24_576_000, 25_000_000];

/** Each RAM is followed by its mirrors, whose names have these endings. */
const RAMS = [
  { name: 'mps.ssram1', base: 0x0000_0000, size: 4 * MiB, mirrors: ['_m'] },
  { name: 'mps.blockram', base: 0x0100_0000, size: 16 * KiB, mirrors: ['_m1', '_m2', '_m3'] },
  { name: 'mps.ssram23', base: 0x2000_0000, size: 4 * MiB, mirrors: ['_m'] },
];

/** These lie beneath the RAM and the devices, so that the log can say where a stray access went. */
const BACKGROUND: [name: string, base: number, size: number][] = [
  ['zbtsmram mirror', 0x0040_0000, 4 * MiB],
  ['RESERVED 1', 0x0080_0000, 8 * MiB],
  ['Block RAM', 0x0100_0000, 64 * KiB],
  ['RESERVED 2', 0x0101_0000, 0x1eff_0000],
  ['RESERVED 3', 0x2080_0000, 8 * MiB],
  ['PSRAM', 0x2100_0000, 16 * MiB],
  ['CMSDK APB peripheral region @0x40000000', 0x4000_0000, 64 * KiB],
  ['CMSDK AHB peripheral region @0x40010000', 0x4001_0000, 64 * KiB],
  ['Extra peripheral region @0x40020000', 0x4002_0000, 64 * KiB],
  ['RESERVED 4', 0x4003_0000, 0x1d_0000],
  ['VGA', 0x4100_0000, 2 * MiB],
];

const UARTS = [
  { base: 0x4000_4000, rx: 0, tx: 1 },
  { base: 0x4000_5000, rx: 2, tx: 3 },
  { base: 0x4000_6000, rx: 4, tx: 5 },
  { base: 0x4000_7000, rx: 18, tx: 19 },
  { base: 0x4000_9000, rx: 20, tx: 21 },
];
const GPIO_BASES = [0x4001_0000, 0x4001_1000, 0x4001_2000, 0x4001_3000];
const I2C_BASES = [0x4002_2000, 0x4002_3000, 0x4002_9000, 0x4002_a000];

/** What the FPGA images of the MPS2 have in common. */
@qomType('mps2', { abstract: true })
export abstract class Mps2 extends Machine {
  @link(MemoryBackend, { readonly: true }) memoryBackend?: MemoryBackend;
  @child({ name: 'SYSCLK' }) readonly sysclk = create(Clock);
  @child({ name: 'REFCLK' }) readonly refclk = create(Clock);
  @child() readonly armv7m = create(Armv7m, { numIrq: 32, enableBitband: true });
  @child() readonly timer0 = create(CmsdkTimer);
  @child() readonly timer1 = create(CmsdkTimer);
  @child() readonly dualtimer = create(CmsdkDualTimer);
  @child() readonly watchdog = create(CmsdkWatchdog);
  @child() readonly fpgaio = create(Mps2Fpgaio, { prescaleClk: SYSCLK_HZ });
  @child() readonly scc = create(Mps2Scc, {
    sccCfg4: 0x2,
    sccAid: 0x0020_0008,
    lenOscclk: OSCILLATORS_HZ.length,
  });

  uarts: readonly CmsdkUart[] = [];
  i2cControllers: readonly VersatileI2c[] = [];

  // The order is QEMU's, since it numbers /machine/unattached/device[N] and decides that of a reset.
  protected override realize(): void {
    this.connectClocks();
    this.addMemory();
    realize(this.armv7m);
    for (const region of BACKGROUND) addPlaceholder(...region);
    this.addUarts();
    for (const base of GPIO_BASES) addPlaceholder('cmsdk-ahb-gpio', base);
    this.addTimers();
    OSCILLATORS_HZ.forEach((hz, index) => setProperty(this.scc, `oscclk[${index}]`, hz));
    install(this.scc, 0x4002_f000);
    install(this.fpgaio, 0x4002_8000);
    this.addSpiPlaceholders();
    this.i2cControllers = I2C_BASES.map((base) => install(create(VersatileI2c), base));
    addPlaceholder('i2s', 0x4002_4000, 0x400);
    addPlaceholder('lan9118-mmio', 0x4020_0000, 0x100);
  }

  protected override unrealize(): void {
    if (this.memoryBackend) unmapRegion(this.memoryBackend.region);
    this.memoryBackend = undefined;
    removeObject(systemOf(this), 'mps.ram');
  }

  private connectClocks(): void {
    const { armv7m, timer0, timer1, dualtimer, watchdog } = this;
    setClock(this.sysclk, { hz: SYSCLK_HZ });
    setClock(this.refclk, { hz: 1_000_000 });
    for (const sink of [
      armv7m.cpuclk,
      timer0.pclk,
      timer1.pclk,
      dualtimer.timclk,
      watchdog.wdogclk,
    ]) {
      connectClock(this.sysclk, sink);
    }
    connectClock(this.refclk, armv7m.refclk);
  }

  private addMemory(): void {
    const owner = containerAt(systemOf(this), '/machine/unattached');
    for (const { name, base, size, mirrors } of RAMS) {
      const ram = addRam(owner, name, size);
      const aliases = mirrors.map((ending) => addAliasRegion(owner, name + ending, ram));
      [ram, ...aliases].forEach((region, index) => mapRegion(region, base + index * size));
    }
    const psram = addObject(
      systemOf(this),
      MemoryBackendRam,
      { size: 16 * MiB },
      { id: 'mps.ram' },
    );
    mapRegion(psram.region, 0x2100_0000);
    this.memoryBackend = psram;
  }

  private addUarts(): void {
    const overruns = this.shareInterrupt(12, 6);
    this.uarts = UARTS.map(({ base, rx, tx }, index) => {
      const id = `serial${index}`;
      const port = hasChardev(systemOf(this), id) ? id : '';
      const uart = install(create(CmsdkUart, { pclkFrq: SYSCLK_HZ, port }), base);
      connect(uart.txIrq, this.armv7m.irq(tx));
      connect(uart.rxIrq, this.armv7m.irq(rx));
      return uart;
    });
    this.uarts
      .slice(0, 3)
      .flatMap((uart) => [uart.txOverrunIrq, uart.rxOverrunIrq])
      .forEach((line, index) => connect(line, gpioInOf(overruns, index)));
  }

  private addTimers(): void {
    connect(install(this.timer0, 0x4000_0000).irq, this.armv7m.irq(8));
    connect(install(this.timer1, 0x4000_1000).irq, this.armv7m.irq(9));
    connect(install(this.dualtimer, 0x4000_2000).irq, this.armv7m.irq(10));
    connect(install(this.watchdog, 0x4000_8000).irq, gpioInOf(this.armv7m, 'NMI'));
  }

  /** The five SPI controllers are not modelled, but the gates that join their interrupts are. */
  private addSpiPlaceholders(): void {
    addPlaceholder('pl022', 0x4002_5000);
    this.shareInterrupt(11, 2);
    for (const base of [0x4002_0000, 0x4002_1000]) addPlaceholder('pl022', base);
    this.shareInterrupt(24, 2);
    for (const base of [0x4002_6000, 0x4002_7000]) addPlaceholder('pl022', base);
  }

  private shareInterrupt(irq: number, numLines: number): OrIrq {
    const gate = create(OrIrq, { numLines });
    realize(gate);
    connect(gate.output, this.armv7m.irq(irq));
    return gate;
  }
}

@qomType('mps2-an385-machine', { description: "Arm's MPS2 with the AN385 image: a Cortex-M3" })
export class Mps2An385 extends Mps2 {
  protected override postInit(): void {
    this.scc.sccId = 0x4104_3850;
  }
}

@qomType('mps2-an386-machine', { description: "Arm's MPS2 with the AN386 image: a Cortex-M4" })
export class Mps2An386 extends Mps2 {
  /** Without `-M`, `typeqom run` starts the AN385. */
  static onlyByName = true;

  protected override postInit(): void {
    this.armv7m.cpuType = 'cortex-m4-arm-cpu';
    this.scc.sccId = 0x4104_3860;
  }
}

function install<T extends SysBusDevice>(device: T, base: number): T {
  realize(device);
  mapDevice(device, base);
  return device;
}

function addPlaceholder(name: string, base: number, size: number = 4 * KiB): void {
  install(create(UnimplementedDevice, { name, size: BigInt(size) }), base);
}
