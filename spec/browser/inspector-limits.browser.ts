import { cursorOf, heading, inspect, open, press, rowsOf } from './inspector-page';

describe('hostile text', () => {
  const MARKUP = '<img src=x onerror=alert(1)><!--<script>"\'&amp;$&#?%41';
  const VALUE = `</script></style>${MARKUP}`;
  const ODD_NAMES = ['__proto__', 'constructor', '..', 'a b\n', '\u202eevil', '\ud800', '日本😀'];
  let url: string;
  beforeAll(async () => {
    const text = `
      import * as q from 'typeqom';
      const [NAME, VALUE, ODD] = ${JSON.stringify([MARKUP, VALUE, ODD_NAMES])};
      const Fields = q.bitFields({ on: { bits: 0, description: VALUE, values: { [VALUE]: 0 } } });

      @q.qomType('odd', { description: VALUE })
      class Odd extends q.SysBusDevice {
        @q.property('str', { name: NAME, description: VALUE }) text = VALUE;
        @q.property('str') get broken(): string { throw new Error(VALUE); }
        @q.register(0, { name: VALUE, description: VALUE }) readonly ctrl = new Fields();
        @q.register(4) get faulty(): number { throw VALUE; }
        @q.gpioOut('<b>') readonly out = new q.Line();
        @q.gpioIn('<i>') protected input(): void {}
        @q.resetPhase('hold') protected [VALUE](): void {}
      }

      @q.qomType('odd-machine')
      class Board extends q.Machine {
        protected override realize(): void {
          const all = [NAME, ...ODD].map((name) => q.create(Odd, {}, { parent: this, name }));
          // Each drives the first, which so drives itself.
          for (const each of all) q.connect(each.out, q.gpioInOf(all[0], '<i>'));
          q.connect(all[0].out, q.gpioInOf(all[1], '<i>'));
          const ram = q.addRam(this, VALUE, 16);
          q.mapRegion(ram, 0, { into: q.addressSpaceOf(this) });
          new q.AddressSpace(q.addAliasRegion(this, NAME, ram), { name: VALUE });
        }
      }`;
    url = await inspect({ text });
  });

  it('stays text in every view', async () => {
    const page = await open(url);
    await page.getByRole('treeitem', { name: MARKUP }).first().click();
    expect(await heading(page)).toBe(`/machine/${MARKUP}`);
    expect(await page.title()).toBe(`/machine/${MARKUP} · odd-machine`);
    const properties = await rowsOf(page, 'Properties');
    expect(properties).toContain(`${MARKUP} ${VALUE} str odd ${VALUE}`);
    expect(properties.find((row) => row.startsWith('broken threw:'))).toContain(VALUE);
    await page.getByRole('button', { name: VALUE }).click();
    const registers = await rowsOf(page, 'Registers');
    expect(registers).toContain(`[0] on 0 ${VALUE} read-write ${VALUE}`);
    expect(registers).toContain(`0x04 faulty threw: ${VALUE} computed read-only`);
    for (const [key, text] of Object.entries({
      1: VALUE,
      2: '<b>[0] → <i>[0]',
      3: VALUE,
      4: VALUE,
    })) {
      await press(page, key);
      expect(await page.getByRole('tabpanel').textContent()).toContain(text);
      expect(await page.locator('img, b, i, script').count()).toBe(2);
    }
  });

  it('has a deep link for each name, with unseen characters spelled out', async () => {
    const page = await open(url);
    const links = page.getByRole('table', { name: 'Children' }).getByRole('link');
    const headings: string[] = [];
    for (const href of await links.evaluateAll((all) => all.map((it) => it.getAttribute('href')))) {
      await page.goto(url + href);
      await page.reload();
      headings.push((await heading(page)).slice('/machine/'.length));
    }
    const spelled = ['a b\\n', '\\u202eevil', '\\ud800'];
    expect(headings).toEqual(
      expect.arrayContaining([MARKUP, '__proto__', 'constructor', '..', ...spelled, '日本😀']),
    );
  });
});

describe('10,000 devices', () => {
  let url: string;
  beforeAll(async () => {
    const text = `
      import * as q from 'typeqom';

      @q.qomType('cell')
      class Cell extends q.SysBusDevice {
        @q.link('cell') previous?: Cell;
        @q.register(0) count = 0;
        @q.gpioOut() readonly irq = new q.Line();
        @q.resetPhase('enter') protected clear(): void {}
      }

      @q.qomType('hub')
      class Hub extends q.Device {
        @q.gpioIn() protected input(): void {}
      }

      @q.qomType('big-machine')
      class Board extends q.Machine {
        @q.child() readonly hub = q.create(Hub);
        @q.child() readonly cell = Array.from({ length: 10_000 }, () => q.create(Cell));
        protected override realize(): void {
          for (const [index, cell] of this.cell.entries()) {
            cell.previous = this.cell[index - 1];
            q.connect(cell.irq, q.gpioInOf(this.hub));
            q.mapDevice(cell, index * 0x100);
          }
        }
      }`;
    url = await inspect({ text });
  });

  it.each(['object', 'wiring', 'memory', 'reset'])('make few elements in %s', async (view) => {
    const page = await open(`${url}#${view}/machine/hub`);
    expect(await cursorOf(page, 'tree')).toBe('hub hub');
    expect(await page.locator('*').count()).toBeLessThan(3000);
  });

  it('can all be reached by key, by scrolling and by search', async () => {
    const page = await open(`${url}#memory`);
    await press(page, 'Escape', 'End');
    expect(await cursorOf(page, 'tree')).toBe('cell[9999] cell');
    expect(await cursorOf(page, 'grid')).toMatch(/^0x0027_0f00/);
    await page.getByRole('tree').evaluate((tree) => (tree.scrollTop = tree.scrollHeight / 2));
    await page.getByRole('treeitem', { name: 'cell[5000]' }).click();
    expect(await cursorOf(page, 'grid')).toMatch(/cell\[5000\]$/);
    await page.getByRole('searchbox').fill('0x4d200');
    await press(page, 'Enter', '4');
    expect(await cursorOf(page, 'grid')).toMatch(/cell\[1234\]Cell\.clear\(\)$/);
  });

  it('are drawn a neighbourhood at a time', async () => {
    const page = await open(`${url}#wiring/machine/cell[5000]`);
    const names = () => page.locator('.box > text:first-of-type').allTextContents();
    const cells = (...indexes: number[]) => ['hub', ...indexes.map((index) => `cell[${index}]`)];
    expect(await names()).toEqual(cells(4998, 4999, 5000, 5001, 5002));
    expect(await page.getByRole('tabpanel').textContent()).toContain('+9995 more');
    await page.getByRole('button', { name: 'cell[5002]' }).click();
    expect(await names()).toEqual(cells(5000, 5001, 5002, 5003, 5004));
  });

  it('fill a long table a page at a time', async () => {
    const page = await open(`${url}#object/machine/hub`);
    await page.getByRole('button', { name: 'Show more: 9,800 rows left' }).click();
    expect(await rowsOf(page, 'Connections')).toHaveLength(400);
  });
});
