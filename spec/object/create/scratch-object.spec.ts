import { addProperty, alias, child, create, property, typeInfo } from 'typeqom';
import { inspectType } from '../../../lib/object/create/scratch-object';
import { Part, fail, finalized, oneOff } from '../fixtures';

@oneOff()
class Sensor extends Part {
  tag = 'sensor';
  @property('uint8') get reading() {
    return fail('not set up');
  }
}

@oneOff()
class Board extends Part {
  @property('uint8', { required: true }) size;
  @child() sensor = create(Sensor, { wrapAt: 9 });
  @alias('sensor', 'wrap-at') limit;
  @alias('sensor') reading;
  postInit() {
    addProperty(this, 'added', { get: () => fail('not set up') });
  }
}

describe('inspectType', () => {
  const described = (name) => inspectType(Board).properties.find((each) => each.name === name);

  it("shows defaults, an alias's too, and the types of children", () => {
    expect(described('wrap-at')).toMatchObject({ default: 1, defaultText: '1' });
    expect(described('limit')).toMatchObject({ default: 9 });
    expect(described('sensor').type).toBe(`child<${typeInfo(Sensor).name}>`);
  });

  it.each(['tag', 'size', 'next', 'type', 'added', 'reading'])(
    'shows no default for %s',
    (name) => {
      expect(described(name)).not.toHaveProperty('default');
    },
  );

  it('finalizes the object that it looked at', () => {
    inspectType(Board);
    expect(finalized()).toEqual(['sensor', '']);
  });

  it('gives only the declarations of an abstract type', () => {
    expect(inspectType('object')).toEqual(typeInfo('object'));
  });
});
