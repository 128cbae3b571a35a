import { Clock, clockIn, clockOut, create, Device, listProperties, onClock } from 'typeqom';
import { property, qomType, setClock } from 'typeqom';
import { expectQomError } from '../support/errors';

@qomType('clocked')
class Clocked extends Device {
  @clockIn() readonly busClock = create(Clock);
  @clockIn('REF') readonly reference!: Clock;
  @clockOut() readonly outputs = [create(Clock), create(Clock)];
  log = [];

  @onClock('busClock', 'reference')
  retune(clock: Clock) {
    this.log.push(`base ${clock.hz}`);
  }
}

describe('@clockIn and @clockOut', () => {
  it('make each clock a child, and fill an empty field', () => {
    const clocks = listProperties(create(Clocked)).filter(({ type }) => type === 'child<clock>');
    expect(clocks.map(({ name }) => name)).toEqual([
      'bus-clock',
      'REF',
      'outputs[0]',
      'outputs[1]',
    ]);
  });

  it('refuse a field that holds something else', () => {
    @qomType('wrong-clock')
    class Wrong extends Device {
      @clockIn() pclk = 25_000_000;
    }
    expectQomError(() => create(Wrong), 'wrong-type', `${Wrong.name}.pclk`);
  });

  it('refuse a name that is taken, at definition', () => {
    const define = () => {
      @qomType('twice-named')
      class Twice extends Device {
        @property('uint32') pclk = 0;
        @clockIn('pclk') readonly clock = create(Clock);
      }
      return Twice;
    };
    expectQomError(define, 'duplicate-property', "'pclk'");
  });
});

describe('@onClock', () => {
  it('runs with whichever of its inputs changed', () => {
    const device = create(Clocked);
    setClock(device.reference, { hz: 1 });
    setClock(device.busClock, { hz: 2 });
    setClock(device.outputs[0], { hz: 3 });
    expect(device.log).toEqual(['base 1', 'base 2']);
  });

  it('runs an override once, which extends it through super', () => {
    @qomType('extending')
    class Extending extends Clocked {
      @onClock('reference')
      override retune(clock: Clock) {
        super.retune(clock);
        this.log.push('extended');
      }
    }
    const device = create(Extending);
    setClock(device.reference, { hz: 1 });
    expect(device.log).toEqual(['base 1', 'extended']);
  });

  it('reports an override that leaves out super', () => {
    @qomType('forgetful')
    class Forgetful extends Clocked {
      override retune() {}
    }
    expectQomError(() => setClock(create(Forgetful).reference, { hz: 1 }), 'missing-super');
  });

  it.each([
    ['referense', "'reference'"],
    ['outputs', '@clockIn'],
  ])('refuses %p, which is no input, at definition', (member, hint) => {
    const define = () => {
      @qomType('misnamed')
      class Misnamed extends Clocked {
        @onClock(member) react() {}
      }
      return Misnamed;
    };
    expectQomError(define, 'unknown-property', '.react()', hint);
  });
});
