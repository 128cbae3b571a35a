import { create, QomObject, qomType } from 'typeqom';

@qomType('numbered')
class Numbered extends QomObject {
  static #made = 0;
  #serial = ++Numbered.#made;

  get serial() {
    return this.#serial;
  }
}

describe('a decorated class', () => {
  it('keeps its static and instance #private members', () => {
    expect([create(Numbered).serial, create('numbered').serial]).toEqual([1, 2]);
  });
});
