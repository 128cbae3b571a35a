import fc from 'fast-check';
import { Fifo } from 'typeqom/devices';

it('acts as an array of limited length, however it wraps', () => {
  const steps = fc.array(fc.oneof(fc.nat(), fc.nat(), fc.constantFrom('pop', 'pop', 'clear')), {
    size: 'medium',
  });
  const property = fc.property(fc.integer({ min: 1, max: 4 }), steps, (capacity, steps) => {
    const fifo = new Fifo(capacity);
    const model: number[] = [];
    for (const step of steps) {
      if (step === 'pop') expect(fifo.pop()).toBe(model.shift());
      else if (typeof step === 'number') {
        const fits = model.length < capacity;
        expect(fifo.push(step)).toBe(fits);
        if (fits) model.push(step);
      } else {
        fifo.clear();
        model.length = 0;
      }
      const { length } = model;
      expect([fifo.peek(), fifo.length, fifo.free]).toEqual([model[0], length, capacity - length]);
      expect([fifo.isEmpty, fifo.isFull]).toEqual([length === 0, length === capacity]);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 30 });
});

it.each([0, -1, 1.5, NaN, Infinity, undefined])('refuses the capacity %p', (capacity) => {
  expect(() => new Fifo(capacity as number)).toThrow('a whole number above 0');
});
