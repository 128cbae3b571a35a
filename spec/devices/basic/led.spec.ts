import { create, gpioInOf, realize, setIrq } from 'typeqom';
import { Led } from 'typeqom/devices';
import { checkType, freshSystem } from 'typeqom/testing';

beforeEach(() => void freshSystem());

it.each([true, false])('is lit while its input equals gpio-active-high, %s', (gpioActiveHigh) => {
  const led = create(Led, { color: 'red', gpioActiveHigh });
  realize(led);
  const lit = [true, false].map((level) => {
    setIrq(gpioInOf(led), level);
    return led.lit;
  });
  expect(lit).toEqual([gpioActiveHigh, !gpioActiveHigh]);
});

it.each(['', 'RED', 'white'])("refuses the color '%s', and lists the right ones", (color) => {
  expect(() => realize(create(Led, { color }))).toThrow(/violet, .*, red, not/);
});

it("has the description 'n/a' unless it is given one", () => {
  const led = create(Led, { color: 'red' });
  realize(led);
  expect(led.description).toBe('n/a');
});

it('leaves nothing behind', () => checkType(Led, { props: () => ({ color: 'red' }) }));
