import { addTypeLoader, create, isA, loadTypes, registerType, typeInfo } from 'typeqom';
import { expectQomError } from '../../support/errors';

const removers = [];
function addLoader(body) {
  const loader = jest.fn(body);
  removers.push(addTypeLoader(loader));
  return loader;
}
afterEach(() => removers.splice(0).forEach((remove) => remove()));

const family = (prefix) => (name) =>
  registerType(
    {
      [`${prefix}-net`]: { name, parent: `${prefix}-base`, interfaces: [`${prefix}-face`] },
      [`${prefix}-base`]: { name },
      [`${prefix}-face`]: { name, parent: 'interface' },
    }[name],
  );

describe('a type loader', () => {
  it('is asked once for each unknown name, parents and interfaces included', () => {
    const loader = addLoader(family('pci'));
    create('pci-net');
    create('pci-net');
    expect(loader.mock.calls.flat()).toEqual(['pci-net', 'pci-base', 'pci-face']);
  });

  it('is asked in its turn, until one supplies the type', () => {
    const loaders = [() => false, (name) => registerType({ name }), () => false].map(addLoader);
    create('second');
    expect(loaders.map((loader) => loader.mock.calls.length)).toEqual([1, 1, 0]);
  });

  it('is not asked once removed, by isA, or about a name that no type can have', async () => {
    const loader = addLoader();
    isA(create('container'), 'absent');
    expectQomError(() => create('../absent'), 'unknown-type', "'../absent'");
    await expect(loadTypes('../absent')).rejects.toMatchObject({ code: 'unknown-type' });
    removers.pop()();
    expectQomError(() => create('absent'), 'unknown-type', 'Import the module that defines it');
    expect(loader).not.toHaveBeenCalled();
  });

  it('is not asked again about the name that it is loading', () => {
    const loader = addLoader((name) => typeInfo(name));
    expectQomError(() => create('circular'), 'unknown-type', "'circular'");
    expect(loader).toHaveBeenCalledTimes(1);
  });

  it('passes on its error, and is asked again next time', () => {
    addLoader((name) => registerType({ name })).mockImplementationOnce(() => {
      throw new Error('broken module');
    });
    expect(() => create('retried')).toThrow('broken module');
    expect(typeInfo('retried').name).toBe('retried');
  });

  it('must be a function', () => {
    expectQomError(() => addTypeLoader('./devices'), 'invalid-argument', 'takes a function');
  });
});

describe('an asynchronous loader', () => {
  it('supplies a type and all that it names to loadTypes', async () => {
    addLoader((name) => Promise.resolve(name).then(family('usb')));
    await loadTypes('usb-net');
    expect(isA(create('usb-net'), 'usb-face')).toBe(true);
  });

  it('must be awaited, and reports its failure there', async () => {
    addLoader(() => Promise.reject(new Error('offline')));
    expectQomError(
      () => create('devcie'),
      'unknown-type',
      "await loadTypes('devcie')",
      "'device'?",
    );
    await expect(loadTypes('devcie')).rejects.toThrow('offline');
  });

  it('leaves loadTypes to reject a name that it does not know', async () => {
    addLoader(() => Promise.resolve());
    await expect(loadTypes('absent')).rejects.toThrow("Unknown type 'absent'");
  });
});

describe('an unknown name', () => {
  beforeAll(() => ['cmsdk-uart', 'cmsdk-timer'].forEach((name) => registerType({ name })));

  it.each(['cmsdk-urat', 'cmsdk-art', 'cmsdk-uartt', 'cmsdk-uard', 'CMSDK_UART', 'cmsdkUart'])(
    'such as %s gets the nearest as a suggestion',
    (name) => {
      expectQomError(() => create(name), 'unknown-type', "Did you mean 'cmsdk-uart'?");
    },
  );

  it.each(['ethernet', '', '__proto__'])('such as %j gets no far-fetched suggestion', (name) => {
    expectQomError(() => create(name), 'unknown-type', `'${name}'. Import the module`);
  });

  it('is quoted briefly, and on one line', () => {
    const step = () => create(`a\n${'b'.repeat(1000)}`);
    expectQomError(step, 'unknown-type', /^Unknown type 'a\\nb{78}…'\./);
  });
});
