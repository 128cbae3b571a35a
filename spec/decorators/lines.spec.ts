import { Device, Line, MemoryChardev, SerialPort, addChardev, connect, create } from 'typeqom';
import { getProperty, gpioIn, gpioInOf, gpioOut, gpioOutOf, listProperties } from 'typeqom';
import { qomType, realize, serial, setIrq, typeInfo } from 'typeqom';
import { checkType, freshSystem } from 'typeqom/testing';
import { expectQomError } from '../support/errors';

@qomType('pins')
class Pins extends Device {
  heard = [];
  @gpioOut('sysbus-irq') readonly tx = new Line();
  @gpioOut('sysbus-irq') readonly errors = [new Line(), new Line()];
  @gpioOut() readonly out = new Line();

  @gpioIn({ count: 2 })
  protected input(level: boolean, index: number) {
    this.heard.push(['input', level, index]);
  }

  @gpioIn('NMI')
  protected nmi(level: boolean) {
    this.heard.push(['nmi', level]);
  }
}

const linesOf = (device) =>
  listProperties(device)
    .filter(({ type }) => type.endsWith('<irq>'))
    .map(({ name, type }) => `${name} ${type}`)
    .sort();

describe('@gpioIn and @gpioOut', () => {
  it("give a device QEMU's properties", () => {
    expect(linesOf(create(Pins))).toEqual([
      'NMI[0] child<irq>',
      'sysbus-irq[0] link<irq>',
      'sysbus-irq[1] link<irq>',
      'sysbus-irq[2] link<irq>',
      'unnamed-gpio-in[0] child<irq>',
      'unnamed-gpio-in[1] child<irq>',
      'unnamed-gpio-out[0] link<irq>',
    ]);
  });

  it('call the method with the level and the index', () => {
    const [source, sink] = [create(Pins), create(Pins)];
    connect(source.tx, gpioInOf(sink, 1));
    source.tx.raise();
    setIrq(gpioInOf(sink, 'NMI'), false);
    expect(sink.heard).toEqual([
      ['input', true, 1],
      ['nmi', false],
    ]);
  });

  it("number a subclass's lines after those that it inherits", () => {
    @qomType('more-pins')
    class MorePins extends Pins {
      @gpioOut('sysbus-irq') readonly extra = new Line();

      @gpioIn()
      protected third(level: boolean, index: number) {
        this.heard.push(['third', level, index]);
      }
    }
    const pins = create(MorePins);
    const lines = [pins.tx, ...pins.errors, pins.extra];
    lines.forEach((line, index) => expect(gpioOutOf(pins, 'sysbus-irq', index)).toBe(line));
    setIrq(gpioInOf(pins, 2), true);
    expect(pins.heard).toEqual([['third', true, 2]]);
  });

  it("hold an input's override to the rules of a hook", () => {
    @qomType('deaf-pins')
    class DeafPins extends Pins {
      protected override nmi() {}
    }
    const input = gpioInOf(create(DeafPins), 'NMI');
    expectQomError(() => setIrq(input, true), 'missing-super', `${DeafPins.name}.nmi()`);
  });

  it('refuse one name for both directions, at definition', () => {
    const define = () => {
      @qomType('two-way-pins')
      class TwoWay extends Pins {
        @gpioOut('NMI') readonly back = new Line();
      }
      return TwoWay;
    };
    expectQomError(define, 'duplicate-property', "'NMI' would name both inputs and outputs");
  });

  it('refuse an override that declares its lines again', () => {
    const define = () => {
      @qomType('repeated-pins')
      class Repeated extends Pins {
        @gpioIn('NMI')
        protected override nmi(level: boolean) {
          super.nmi(level);
        }
      }
      return Repeated;
    };
    expectQomError(define, 'duplicate-property', 'An override needs no decorator');
  });

  it('refuse a field without a Line of its own', () => {
    @qomType('empty-pin')
    class Empty extends Device {
      @gpioOut() irq: Line;
    }
    @qomType('shared-pin')
    class Shared extends Device {
      @gpioOut() readonly irqs = new Array(2).fill(new Line());
    }
    expectQomError(() => create(Empty), 'wrong-type', 'readonly irq = new Line()');
    expectQomError(() => create(Shared), 'in-use', 'its own new Line()');
  });

  it('leave nothing behind', () => checkType(Pins));
});

describe('@serial', () => {
  @qomType('two-ports')
  class TwoPorts extends Device {
    @serial() readonly port = new SerialPort();
    @serial('chardev-b') readonly second = new SerialPort();
  }

  it('gives the class a string property for each port', () => {
    const ports = typeInfo(TwoPorts).properties.filter(({ name }) => name.startsWith('chardev'));
    expect(ports.map(({ name, type }) => `${name} ${type}`)).toEqual([
      'chardev str',
      'chardev-b str',
    ]);
    expect(getProperty(create(TwoPorts), 'chardev')).toBe('');
  });

  it("takes the id under the field's name", () => {
    const system = freshSystem();
    const [a, b] = ['a', 'b'].map((id) => addChardev(system, id, create(MemoryChardev)));
    const device = create(TwoPorts, { port: 'a', second: 'b' });
    realize(device);
    device.port.write(0x41);
    device.second.write(0x42);
    expect([a.text, b.text, getProperty(device, 'chardev-b')]).toEqual(['A', 'B', 'b']);
  });

  it('refuses two ports with one property, at definition', () => {
    const define = () => {
      @qomType('three-ports')
      class ThreePorts extends TwoPorts {
        @serial() readonly third = new SerialPort();
      }
      return ThreePorts;
    };
    expectQomError(define, 'duplicate-property', "property 'chardev'");
  });

  it('leaves nothing behind', () => checkType(TwoPorts));
});
