import { Line, SysBusDevice, addProperty, bitFields, gpioOut, isRealized } from '../../../index';
import { logGuestError, onWrite, property, qomType, register, resetPhase } from '../../../index';
import type { Led } from '../basic/led';
import { addLeds, showBits } from './led-row';

const OSCILLATOR = 1;
const CfgCtrl = bitFields({ device: [11, 0], function: [25, 20], write: 30, start: 31 });
const CfgStat = bitFields({ done: 0, error: 1 });

/**
 * The MPS2's serial configuration controller: the board's identity, eight LEDs and oscillators.
 */
@qomType('mps2-scc', { description: "The MPS2's serial configuration controller" })
export class Mps2Scc extends SysBusDevice {
  static override mmioSize = 0x1000;
  static override readonly partialAccess = 'whole';

  @property('uint32') sccCfg0 = 0;
  @property('uint32') sccCfg4 = 0;
  @property('uint32') sccAid = 0;
  @property('uint32') sccId = 0;

  /** Setting it adds `oscclk[0]` and so on: each oscillator's rate after a reset, in Hz. */
  @property('uint32', { max: 4096 })
  get lenOscclk(): number {
    return this.oscclk.length;
  }
  set lenOscclk(length: number) {
    this.checkUnrealized();
    if (this.oscclk.length > 0) throw new Error('len-oscclk can be set only once.');
    for (let index = 0; index < length; index++) this.addOscillator(index);
  }

  @gpioOut('remap') readonly remap = new Line();
  leds: readonly Led[] = [];
  private readonly oscclk: number[] = [];
  private oscillators: number[] = [];

  @register(0x000) cfg0 = 0;
  @register(0x004) cfg1 = 0;
  @register(0x00c, { access: 'read-only' }) cfg3 = 0;
  @register(0x010, { access: 'read-only' }) cfg4 = 0;
  @register(0x0a0, { access: 'read-only' }) cfgDataReturn = 0;
  @register(0x0a4) cfgDataOut = 0;
  @register(0x0a8) readonly cfgCtrl = new CfgCtrl(0x10_0000);
  @register(0x0ac, { access: 'read-only' }) readonly cfgStat = new CfgStat();
  @register(0x100, { mask: 0xff00_0000 }) dll = 0xffff_0001;
  @register(0xff8, { access: 'read-only' }) aid = 0;
  @register(0xffc, { access: 'read-only' }) id = 0;

  protected override realize(): void {
    this.leds = addLeds(this, 8, 'scc-led', 'SCC LED');
  }

  private addOscillator(index: number): void {
    this.oscclk.push(0);
    addProperty(this, `oscclk[${index}]`, {
      kind: 'uint32',
      get: () => this.oscclk[index] ?? 0,
      set: (_, hz) => {
        this.checkUnrealized();
        this.oscclk[index] = hz;
      },
    });
  }

  private checkUnrealized(): void {
    if (isRealized(this)) throw new Error("Set the SCC's oscillators before it is realized.");
  }

  @resetPhase('enter')
  protected loadConfiguration(): void {
    this.cfg0 = this.sccCfg0;
    this.cfg4 = this.sccCfg4;
    this.aid = this.sccAid;
    this.id = this.sccId;
    this.oscillators = [...this.oscclk];
  }

  @onWrite('cfg0', 'cfg1')
  @resetPhase('hold')
  protected update(): void {
    this.remap.set((this.cfg0 & 1) === 1);
    showBits(this.leds, this.cfg1);
  }

  /** A transfer ends at once. The oscillators keep their new rates, but drive no clock. */
  @onWrite('cfgCtrl')
  protected transfer(): void {
    const { cfgCtrl, cfgStat } = this;
    cfgStat.value = 0;
    if (!cfgCtrl.start) return;
    cfgCtrl.start = false;
    cfgStat.done = true;
    const hz = this.oscillators[cfgCtrl.device];
    if (cfgCtrl.function !== OSCILLATOR || hz === undefined) {
      cfgStat.error = true;
      logGuestError(
        this,
        `Function ${cfgCtrl.function} has no device ${cfgCtrl.device}.`,
        'cfgCtrl',
      );
    } else if (cfgCtrl.write) this.oscillators[cfgCtrl.device] = this.cfgDataOut;
    else this.cfgDataReturn = hz;
  }
}
