/** Each line that must be reported ends with the report's code; every other line is correct. */
export const files = {
  'barrel.ts': `export { qomType as type, hook as chained } from 'typeqom';
export * from 'typeqom';`,

  'hooks.ts': `import * as qom from 'typeqom';
import { type, chained, Bus, Device, Machine, callAncestor, resetPhase } from './barrel';
function logged(..._args: unknown[]) {}
function hook() { return logged; }
const replacing = () => chained({ parent: 'replace' });
@type('base') export class Base extends Device {
  flag = false;
  protected override realize() {}
  @chained() tick() {}
  @qom.resetPhase('enter') clear() {}
  @hook() plain() {}
  @chained() async wait() {} // async-hook
}
@type('skipped') class Skipped extends Base {}
@type('forgetful') class Forgetful extends Skipped {
  protected override realize() {} // missing-super
  protected override unrealize() {}
  override tick() { super.clear(); } // missing-super
  @logged override clear() {} // missing-super
  override async plain() {}
  protected override async finalize() {} // async-hook
  protected override postInit() { return Promise.resolve(); } // async-hook
}
class Undecorated extends Base { override tick() {} } // missing-super
@type('twice') class Twice extends Base {
  override tick() { super.tick(); this.flag = true; super.tick(); } // repeated-super
  @resetPhase('enter', { parent: 'first' }) override clear() { super.clear(); } // repeated-super
}
@type('branching') class Branching extends Base {
  override tick() { if (this.flag) { super.tick(); return; } super.tick(); }
  override clear() { [1].forEach(() => super.clear()); }
  protected override realize() { if (this.flag) super.realize(); else super.realize(); }
}
@type('waived') class Waived extends Base {
  @chained({ parent: 'last' }) override tick() {}
  @replacing() override clear() {}
  protected override realize() { throw new Error('unsupported'); }
}
@type('repeating') class Repeating extends Base {
  @chained({ parent: 'replace' }) override tick() { super.tick(); super.tick(); }
  @replacing() override clear() { super.clear(); super.clear(); }
  @chained({ parent: 'replace' }) protected override realize() {}
}
const mix = <T extends new (...args: any[]) => Device>(Parent: T) => {
  class Mixed extends Parent { @resetPhase('hold') settle() {} }
  return Mixed;
};
@type('mixing') class Mixing extends mix(Base) {}
class Shared extends Device { @resetPhase('hold') settle() {} }
@type('sharing') class Sharing extends Shared { override settle() {} } // missing-super
@type('below') class Below extends Waived { override tick() {} } // missing-super
@type('indirect') class Indirect extends Base {
  override tick() { this.help(); }
  help() { super.tick(); }
  override clear() { callAncestor(this, Base, 'clear'); }
}
@type('board') class Board extends Machine {
  protected override realize() {}
  protected override machineReset() {} // missing-super
}
@type('wires') class Wires extends Bus { protected override async checkAddress() {} } // async-hook
class Stranger { realize() {} }
class Unrelated extends Stranger { override async realize() {} }`,

  'registers.ts': `import { Device, RegisterGroup, hook, onWrite, qomType, register, registerGroup } from 'typeqom';
class Channel extends RegisterGroup { @register(0) ctrl = 0; @onWrite('ctrl') start() {} }
class Silent extends Channel { override start() {} } // missing-super
class Quiet extends Channel { @onWrite('ctrl') @hook({ parent: 'replace' }) override start() {} }
class Again extends Channel { @hook({ parent: 'replace' }) override start() { super.start(); super.start(); } }
@qomType('dma') class Dma extends Device { @registerGroup(0, Channel) channel!: Channel; }
class Nameless extends Device { @register(0) ctrl = 0; } // unregistered-class`,

  'members.ts': `import { Device, alias, child, create, enumOf, link, listOf, property as prop, qomType } from 'typeqom';
@qomType('led') export class Led extends Device {}
@qomType('uart') class Uart extends Device {}
const word = prop('uint32');
const Color = enumOf('color', ['red', 'green']);
@qomType('panel') class Panel extends Device {
  @prop('uint64') private narrow = 1; // wrong-type
  @prop('uint64', { min: 1 }) private wide = 1n;
  @word protected text = ''; // wrong-type
  @prop(Color) private color: 'red' | 'green' = 'red';
  @prop(Color) private shade = 1; // wrong-type
  @prop(listOf('uint8')) private taps: readonly number[] = [];
  @prop(listOf('uint8')) private names = ['a']; // wrong-type
  @prop('bool') private get count(): number { return 1; } // wrong-type
  @prop('str') private label?: string;
  @link(() => Led) private led?: Led;
  @link(() => Led) private general?: Device;
  @link(() => Led) private other?: Uart; // wrong-type
  @link('led') private named?: Uart; // wrong-type
  @child(Led) private row = [create(Led)];
  @child(Led) private ports = [create(Uart)]; // wrong-type
  @child() private size = 1; // wrong-type
  @prop('int') wrapAt = 1;
  @alias('row', 'x', { name: 'wrap-at' }) limit!: number; // duplicate-property
  @prop('bool') realized = false; // duplicate-property
}
@qomType('small-panel') class SmallPanel extends Panel {
  @prop('int') override wrapAt = 2; // duplicate-property
}
@qomType('large-panel') class LargePanel extends Panel { override wrapAt = 3; }`,

  'types.ts': `import { Device, UserCreatable, property, qomInterface, qomType, registerType } from 'typeqom';
import { Led as Lamp } from './members';
@qomInterface('dimmable') abstract class Dimmable {
  abstract dim(): void;
  abstract blink?(): void;
  fade?(): void {}
}
@qomInterface('tunable') abstract class Tunable extends Dimmable {}
@qomType('dark', { interfaces: [Tunable] }) class Dark extends Device {} // missing-method
@qomType('dim', { interfaces: ['dimmable'], abstract: true }) class Dim extends Device {}
@qomType('unlit') class Unlit extends Dim {} // missing-method
@qomType('lit') class Lit extends Dim { constructor() { super(); } dim() {} }
@qomType('backend', { interfaces: [UserCreatable] }) class Backend extends Device { complete() {} }
class Forgotten extends Device { @property('int') lost = 0; } // unregistered-class
class Shared extends Device { @property('int') shared = 0; }
@qomType('sharer') class Sharer extends Shared {}
const mixin = (Base: typeof Device) => { abstract class Mixed extends Base { @property('int') mixed = 0; } return Mixed; };
const device = (name: string) => qomType(name);
@device('wrapped') class Wrapped extends Device { @property('int') kept = 0; }
class ByHand extends Device { @property('int') kept = 0; }
qomType('by-hand')(ByHand);
@qomType('lit') class Again extends Device {} // duplicate-type
@qomType('device') class Taken extends Device {} // duplicate-type
registerType({ name: 'dark' }); // duplicate-type
function later() { @qomType('dim') class Local extends Device {} }
new Lamp(); // direct-construction
new Map();`,
};
