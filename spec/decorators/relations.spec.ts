import { alias, child, create, Device, getProperty, isRealized, link, nameOf } from 'typeqom';
import {
  parentOf,
  property,
  qomType,
  realize,
  setProperty,
  System,
  typeInfo,
  unref,
} from 'typeqom';
import { expectQomError } from '../support/errors';

const typeOf = (type, wanted) => typeInfo(type).properties.find(({ name }) => name === wanted).type;

@qomType('panel')
class Panel extends Device {
  @link(() => Led) byThunk?: InstanceType<typeof Led>;
  @link('led', { name: 'named' }) byName?: object;
  @link(Device, { strong: false }) weak?: object;
  @link('led', { check: (led, owner) => led !== owner.byThunk }) spare?: object;
  @link(() => Panel) next?: object;

  @link('led')
  get current() {
    return this.byThunk ?? this.byName;
  }
}

@qomType('led')
class Led extends Device {
  @property('uint8') dutyCycle = 1;
  finalized = false;

  protected override finalize() {
    this.finalized = true;
  }
}

describe('@link', () => {
  it.each([
    ['by-thunk', 'link<led>'],
    ['named', 'link<led>'],
    ['weak', 'link<device>'],
    ['next', 'link<panel>'],
  ])('resolves the type of %s at first use', (name, type) => {
    expect(typeOf(Panel, name)).toBe(type);
  });

  it('is set by object or by path, and reads through a getter too', () => {
    const system = new System();
    const led = create(Led, {}, { parent: system.root, name: 'led' });
    const panel = create(Panel, { byThunk: led, byName: '/led' }, { system });
    expect(panel.byName).toBe(led);
    expect(getProperty(panel, 'current')).toBe(led);
  });

  it('refuses a target of another type, or one that its check refuses', () => {
    const led = create(Led);
    const panel = create(Panel, { byThunk: led });
    expectQomError(() => setProperty(panel, 'named', panel), 'wrong-type', "'led'");
    expectQomError(() => setProperty(panel, 'spare', led), 'link-refused', 'spare');
  });

  it('is strong unless it says otherwise', () => {
    const [held, loose] = [create(Led), create(Led)];
    const panel = create(Panel, { byThunk: held, weak: loose });
    unref(held);
    unref(loose);
    expect([held.finalized, loose.finalized, panel.weak]).toEqual([false, true, undefined]);
    unref(panel);
    expect(held.finalized).toBe(true);
  });

  it('releases no reference for a plain assignment, which took none', () => {
    const [panel, led] = [create(Panel), create(Led)];
    panel.byThunk = led;
    unref(panel);
    expect(led.finalized).toBe(false);
  });
});

@qomType('board')
class Board extends Device {
  @child() readonly statusLed = create(Led, { dutyCycle: 2 });
  @child() readonly row = [create(Led), create(Led)];
  @child(Led, { name: 'made' }) readonly byClass!: Led;
  @child(() => Led) readonly byThunk!: Led;
  @child('led', { realize: false }) readonly byName!: Led;
  @child(Device) readonly given = create(Led);
  @alias('statusLed') dutyCycle!: number;
  @alias('made', 'duty-cycle', { name: 'other' }) second = 7;
}

describe('@child', () => {
  it("adopts a field's object, and an array's as name[i]", () => {
    const board = create(Board);
    const children = [board.statusLed, ...board.row, board.byClass];
    expect(children.map((led) => nameOf(led))).toEqual(['status-led', 'row[0]', 'row[1]', 'made']);
    expect(children.every((led) => parentOf(led) === board)).toBe(true);
  });

  it.each(['byClass', 'byThunk', 'byName', 'given'])('fills %s only if it is empty', (member) => {
    expect(create(Board)[member]).toBeInstanceOf(Led);
  });

  it('is realized with its parent unless it says otherwise, and finalized with it', () => {
    const board = create(Board);
    realize(board);
    expect([isRealized(board.byThunk), isRealized(board.byName)]).toEqual([true, false]);
    const other = create(Board);
    unref(other);
    expect(other.byName.finalized).toBe(true);
  });

  it('refuses an object of another type', () => {
    @qomType('mismatched')
    class Mismatched extends Device {
      @child(Led) part = create(Panel);
    }
    expectQomError(() => create(Mismatched), 'wrong-type', `${Mismatched.name}.part`, "'led'");
  });
});

describe('@alias', () => {
  it("forwards the child's property of the same name, as a field and by name", () => {
    const board = create(Board);
    expect(board.dutyCycle).toBe(2);
    board.dutyCycle = 3;
    expect([board.statusLed.dutyCycle, getProperty(board, 'duty-cycle')]).toEqual([3, 3]);
    expectQomError(() => (board.dutyCycle = 256), 'out-of-range', 'duty-cycle');
  });

  it('forwards its initializer and props to the property that it names', () => {
    expect(create(Board).byClass.dutyCycle).toBe(7);
    expect(create('board', { other: 8 }).byClass.dutyCycle).toBe(8);
  });

  it('suggests the child that was meant', () => {
    @qomType('misspelt')
    class Misspelt extends Device {
      @child() lamp = create(Led);
      @alias('lamb') dutyCycle!: number;
    }
    expectQomError(() => create(Misspelt), 'unknown-property', "'lamb'", "'lamp'");
  });
});
