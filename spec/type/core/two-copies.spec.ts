import { cast, create, getProperty, isA, registerType, tryCast, typeInfo } from 'typeqom';
import { expectQomError } from '../../support/errors';

let other;
jest.isolateModules(() => {
  other = jest.requireActual('../../../index');
});
other.registerType({ name: 'stranger' });
const Stranger = other.classOf('stranger');
const stranger = other.create('stranger');

describe('another copy of the package', () => {
  it('has its own registry', () => {
    expectQomError(() => create('stranger'), 'unknown-type', "'stranger'");
  });

  it.each([
    ['cast', () => cast(stranger, 'object')],
    ['tryCast', () => tryCast(stranger, 'object')],
    ['isA', () => isA(stranger, 'object')],
    ['typeInfo', () => typeInfo(stranger)],
    ['getProperty', () => getProperty(stranger, 'type')],
  ])('is blamed when %s gets its object', (_, step) => {
    expectQomError(step, 'foreign-object', 'This object comes from another copy', 'npm ls typeqom');
  });

  it.each([
    ['to create', () => create(Stranger)],
    ['to cast', () => cast(Stranger, 'object')],
    ['as a target', () => isA(create('container'), Stranger)],
    ['as a parent', () => registerType({ name: 'ours', parent: Stranger })],
    ['as a base class', () => registerType({ name: 'ours', class: class extends Stranger {} })],
    ['as an interface', () => registerType({ name: 'ours', interfaces: [other.Resettable] })],
  ])('is blamed when its class is given %s', (_, step) => {
    expectQomError(step, 'foreign-object', /^Class .+ comes from another copy/);
  });
});
