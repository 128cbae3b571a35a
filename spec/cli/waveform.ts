/** A board whose registers change in every way that they can, with some awkward names. */
export const board = `
  import { Clock, Line, Machine, SysBusDevice, Timer, addChild, bitFields, child, clockIn } from 'typeqom';
  import { Device, connectClock, create, gpioIn, gpioOut, mapDevice, onRead, onWrite } from 'typeqom';
  import { HotplugHandler, property, qomType, register, setClock } from 'typeqom';
  const Status = bitFields({ done: 0, code: [7, 4] });

  @qomType('probe') class Probe extends SysBusDevice {
    @clockIn() readonly pclk = create(Clock);
    @gpioOut('irq') readonly irq = new Line();
    @register(0x0) delay = 0;
    @register(0x4) readonly status = new Status();
    @register(0x8) edges = 0;
    @register(0xc, { access: 'clear-on-read' }) reads = 5;
    @register(0x10) wide = 0xffff_ffff_ffff_fffen;
    @register(0x18) get broken() { if (this.status.done) throw new Error('Broken'); return 1; }
    @register(0x1c) set crash(_: number) { setImmediate(() => process.exit(3)); }
    @property('uint32', { mutable: true }) tag = 0;
    @register(0x20) get tagged() { return this.tag; }
    @register(0x24, { access: 'clear-on-read' }) late = 0;
    private readonly timer = new Timer(this, () => {
      this.status.done = true;
      this.status.code = 9;
      this.irq.pulse();
      this.late = 1;
    });
    @onWrite('delay') protected start() { this.timer.after(this.delay); }
    @onRead('edges') protected spoil() { this.edges = 99; }
    @gpioIn('pin') protected onPin() { this.edges++; }
  }
  @qomType('card') class Card extends Device { @register(0) id = 7; }
  @qomType('odd') class Odd extends Device {
    @register(0, { name: 'a b' }) one = 1;
    @register(4, { name: 'a_b' }) two = 2;
    @register(8, { name: '$end\\n#5' }) three = 3;
    @register(12, { name: '温' }) four = 4;
    @register(16) many = Array.from({ length: 200 }, (_, index) => index);
  }

  @qomType('probe-machine', { interfaces: [HotplugHandler] }) class Board extends Machine {
    protected override hotplugHandlerFor() { return this; }
    @child() readonly clock = create(Clock);
    @child() readonly probe = create(Probe);
    @property('uint32', { mutable: true }) get hz() { return this.clock.hz; }
    set hz(hz: number) { setClock(this.clock, { hz }); }
    protected override realize() {
      setClock(this.clock, { hz: 1000.5 });
      connectClock(this.clock, this.probe.pclk);
      mapDevice(this.probe, 0);
      addChild(this, '1 odd.one', create(Odd));
    }
  }`;

/** Reads a VCD file into each signal's path, and its changes as `time=value`. */
export function changesIn(text: string) {
  const changes: Record<string, string[]> = {};
  const byCode = new Map<string, string[]>();
  const scopes: string[] = [];
  const [header, body] = text.split('$enddefinitions');
  for (const [keyword, , second, code, name] of header.split('\n').map((it) => it.split(' '))) {
    if (keyword === '$scope') scopes.push(second);
    if (keyword === '$upscope') scopes.pop();
    if (keyword === '$var') byCode.set(code, (changes[[...scopes, name].join('.')] = []));
  }
  let time = '';
  for (const line of body.split('\n').slice(1, -1)) {
    if (line.startsWith('#')) time = line.slice(1);
    if (/^[#$]/.test(line)) continue;
    const [, bits, real, level, code] = /^(?:b(\S+) |r(\S+) |([01x]))(\S+)$/.exec(line)!;
    const value = bits ? (bits.includes('x') ? 'x' : BigInt(`0b${bits}`)) : (real ?? level);
    byCode.get(code)!.push(`${time}=${value}`);
  }
  return changes;
}
