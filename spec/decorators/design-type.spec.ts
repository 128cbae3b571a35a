import { child, create, Device, link, property, qomType, typeInfo } from 'typeqom';
import { expectQomError } from '../support/errors';
import { emitsDesignTypes } from './dialect';

@qomType('led')
class Led extends Device {}

const typeOf = (type, wanted) => typeInfo(type).properties.find(({ name }) => name === wanted).type;

function defineValues() {
  @qomType('values')
  class Values extends Device {
    @property() on: boolean = true;
    @property({ name: 'text' }) label: string = '';
    @property() gain: number = 0.5;
    @property() offset: bigint = 0n;
    @property('uint8') given: number = 0;
  }
  return ['on', 'text', 'gain', 'offset', 'given'].map((name) => typeOf(Values, name));
}

function defineLink() {
  @qomType('linking')
  class Linking extends Device {
    @link({ strong: false }) led?: Led;
  }
  return typeOf(Linking, 'led');
}

function createChild() {
  @qomType('owning')
  class Owning extends Device {
    @child() led!: Led;
  }
  return create(Owning).led;
}

describe(`an argument left out, ${emitsDesignTypes ? 'with' : 'without'} emitted types`, () => {
  if (emitsDesignTypes) {
    it('gives a property the kind of its annotation', () => {
      expect(defineValues()).toEqual(['bool', 'str', 'number', 'int64', 'uint8']);
    });

    it('gives a link the annotated class', () => {
      expect(defineLink()).toBe('link<led>');
    });

    it('creates a child of the annotated class', () => {
      expect(createChild()).toBeInstanceOf(Led);
    });
  } else {
    it.each([
      ["@property('uint32') on", defineValues],
      ['@link(() => TheClass) led', defineLink],
      ['@child(TheClass) led', createChild],
    ])('is an error that shows %s', (line, step) => {
      expectQomError(step, 'missing-type-argument', line);
    });
  }

  it('is an error for a property annotated as an array', () => {
    const define = () => {
      class Taps extends Device {
        @property() taps: number[] = [];
      }
    };
    expectQomError(define, 'missing-type-argument', "@property('uint32') taps");
  });

  it('is an error for a link annotated with no QOM class', () => {
    const define = () => {
      class Loose extends Device {
        @link() target?: object;
      }
    };
    expectQomError(define, 'missing-type-argument', '@link(() => TheClass) target');
  });

  it('adopts an array of children as it is', () => {
    @qomType('row')
    class Row extends Device {
      @child() leds: Led[] = [create(Led)];
    }
    expect(typeOf(Row, 'leds')).toBe('child<object>');
    expect(create(Row).leds).toHaveLength(1);
  });
});
