import { version } from '../../../package.json';
import { board, machine } from '../board';
import { Project, outputOf } from '../project';

const project = new Project({ 'lamp.ts': board, 'shelf.ts': machine('shelf-machine') });
const typeqom = (...args: string[]) => outputOf(project.typeqom(...args));

describe('typeqom types', () => {
  it("lists the types of every module among the library's", async () => {
    const list = await typeqom('types', 'lamp.ts', 'shelf.ts');
    expect(list).toMatch(/^TYPE +PARENT +INTERFACES +DESCRIPTION\n/);
    expect(list).toMatch(/^device \(abstract\) +object /m);
    expect(list).toMatch(/^lamp +device .* A light$/m);
    expect(list).toMatch(/^shelf-machine +machine/m);
  });

  it('describes one type, even if a module has the same name', async () => {
    const page = await typeqom('types', 'lamp.ts', 'lamp');
    expect(page).toMatch(/^lamp: A light\nextends device, object\n/);
    expect(page).toMatch(/^brightness +uint8 +50 +Percent$/m);
    expect(page).toMatch(/^realized +bool/m);
  });

  it('gives the types of children and links', async () => {
    const page = await typeqom('types', 'lamp.ts', 'desk-machine');
    expect(page).toMatch(/^lamp +child<lamp>/m);
    expect(page).toMatch(/^favourite +link<lamp>/m);
  });

  it('describes an abstract type', async () => {
    expect(await typeqom('types', 'lamp.ts', 'device')).toMatch(/^device \(abstract\)/);
  });
});

describe('typeqom', () => {
  it('prints its version', async () => {
    expect(await typeqom('--version')).toBe(`${version}\n`);
  });

  it('lists its commands and their options in its help', async () => {
    expect(await typeqom('--help')).toMatch(/^ {2}run .*\n(.*\n)* {2}types /m);
    expect(await typeqom('run', '--help')).toContain('--machine <name,...>');
  });
});
