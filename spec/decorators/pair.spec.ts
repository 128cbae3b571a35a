import { create, Device, property, qomType, setProperty } from 'typeqom';
import { expectQomError } from '../support/errors';

@qomType('dial')
class Dial extends Device {
  #level = 0;

  @property('uint8', { max: 9 })
  get level() {
    return this.#level;
  }

  set level(value) {
    this.#level = value;
  }
}

describe('a hand-written getter and setter that only store', () => {
  it('are not taken for an accessor: only a set by name is checked', () => {
    const dial = create(Dial);
    expectQomError(() => setProperty(dial, 'level', 10), 'out-of-range', 'level');
    dial.level = 10;
    expect(dial.level).toBe(10);
  });
});
