import { expect, inject, it } from 'vitest';
import { definesFields, isLegacy } from '../decorators/dialect';

it('was compiled with the settings asked for', () => {
  expect(inject('setting')).toMatchObject({ isLegacy, definesFields });
});
