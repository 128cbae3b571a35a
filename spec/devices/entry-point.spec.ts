const load = (name: string) => jest.requireActual(name);
function define(name: string) {
  const { Device, registerType } = load('typeqom');
  registerType({ name, class: class extends Device {} });
}
const CLASH = "Type 'led' is defined both by this program and by typeqom/devices";

beforeEach(() => void jest.resetModules());

it('registers its types only when it is imported itself', () => {
  const names = () =>
    load('typeqom')
      .listTypes()
      .map(({ name }) => name);
  const before = names();
  load('typeqom/testing');
  expect(names()).toEqual(before);
  load('typeqom/devices');
  expect(before).not.toContain('led');
  expect(names()).toContain('led');
});

it('leaves the types of typeqom/cortex-m to that entry point, which a clash names', () => {
  for (const name of ['testing', 'monitor', 'devices']) load(`typeqom/${name}`);
  define('armv7m');
  expect(() => load('typeqom/cortex-m')).toThrow('by this program and by typeqom/cortex-m');
});

it('is named in the error for a type that is defined after it', () => {
  load('typeqom/devices');
  expect(() => define('led')).toThrow(CLASH);
  define('mine');
  expect(() => define('mine')).toThrow('already registered');
});

it('is named in the error for a type that was defined before it', () => {
  define('led');
  expect(() => load('typeqom/devices')).toThrow(CLASH);
  expect(() => define('led')).toThrow('already registered');
});
