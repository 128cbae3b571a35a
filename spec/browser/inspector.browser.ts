import { join } from 'node:path';
import { checkout } from '../cli/project';
import { cursorOf, heading, inspect, open, press, rowsOf } from './inspector-page';

let url: string;
beforeAll(
  async () => void (url = await inspect({ file: join(checkout, 'samples/mps2/index.ts') })),
);

describe('the views', () => {
  it("show an object's types, properties, connections, memory, reset and registers", async () => {
    const page = await open(`${url}#object/machine/timer0`);
    expect(await page.getByRole('list', { name: 'Type chain' }).textContent()).toMatch(
      /^cmsdk-apb-timer.*sys-bus-device.*device.*object/,
    );
    expect(await rowsOf(page, 'Properties')).toContain('realized true bool device');
    expect(await rowsOf(page, 'Connections')).toContain('clock pclk ← /machine/SYSCLK 25 MHz');
    expect(await rowsOf(page, 'Memory')).toEqual(['0x4000_0000 4 KiB cmsdk-apb-timer memory']);
    expect((await rowsOf(page, 'Reset'))[0]).toMatch(/enter CmsdkTimer\.load\(\)$/);
    await page.getByRole('button', { name: 'ctrl', expanded: false }).click();
    expect(await rowsOf(page, 'Registers')).toContain('[3] irqEnable 0 read-write');
  });

  it('draw lines, clocks, buses and links, and each kind can be hidden', async () => {
    const page = await open(`${url}#wiring`);
    for (const kind of ['irq', 'clock', 'bus', 'link']) {
      expect(await page.locator(`.track.${kind}`).count()).toBeGreaterThan(0);
    }
    expect(await page.locator('.track text').allTextContents()).toContain('irq[0] → in[8]');
    await page.getByRole('checkbox', { name: 'clock' }).uncheck();
    expect(await page.locator('.track.clock').count()).toBe(0);
    await page.getByRole('checkbox', { name: 'system bus' }).check();
    expect(await page.locator('.track.sysbus').count()).toBeGreaterThan(0);
  });

  it("map memory flat or nested, and can keep to one object's", async () => {
    const page = await open(`${url}#memory/machine/timer1`);
    expect(await cursorOf(page, 'grid')).toMatch(/^0x4000_10000x4000_1fff4 KiBi\/o/);
    expect(await page.getByRole('gridcell', { name: 'alias', exact: true }).count()).toBe(0);
    await page.getByRole('checkbox', { name: 'Containers and aliases' }).check();
    await page.getByRole('grid').press('Home');
    expect(await page.getByRole('gridcell', { name: 'alias', exact: true }).count()).not.toBe(0);
    await page.getByRole('checkbox', { name: 'Only the selected object' }).check();
    expect(await page.getByRole('grid').getAttribute('aria-rowcount')).toBe('2');
  });

  it("put each reset method in its phase's lane", async () => {
    const page = await open(`${url}#reset/machine/timer0`);
    await page.getByRole('checkbox', { name: 'Only the selected object' }).check();
    const cells = await page.getByRole('gridcell').allTextContents();
    expect([cells.slice(2, 5), cells.slice(7)]).toEqual([
      ['CmsdkTimer.load()', '', ''],
      ['', 'CmsdkTimer.update()', ''],
    ]);
  });
});

describe('search', () => {
  it.each([
    ['a name', 'TIMER1', '/machine/timer1'],
    ['a type', 'apb-watchdog', '/machine/watchdog'],
    ['a register', 'intclear watch', '/machine/watchdog'],
    ['a path', 'armv7m/nvic', '/machine/armv7m/nvic'],
    ['an address', '0x4000_2004', '/machine/dualtimer'],
  ])('finds %s', async (_, query, path) => {
    const page = await open(url);
    await press(page, '/');
    await page.keyboard.type(query);
    await press(page, 'Enter');
    expect(await heading(page)).toBe(path);
  });

  it('says when nothing matches, and Escape brings the tree back', async () => {
    const page = await open(url);
    await page.getByRole('searchbox').fill('(');
    expect(await page.getByRole('status').textContent()).toMatch(/^0 matches in/);
    expect(await page.getByRole('treeitem').count()).toBe(0);
    await press(page, 'Escape');
    expect(await cursorOf(page, 'tree')).toMatch(/^machine /);
  });
});

describe('the address', () => {
  it('follows links, survives a reload and goes back', async () => {
    const page = await open(`${url}#object/machine/timer0`);
    await page.getByRole('link', { name: 'unnamed-gpio-in[8]' }).click();
    await page.reload();
    expect(await cursorOf(page, 'tree')).toBe('unnamed-gpio-in[8] irq');
    await page.goBack();
    expect(await heading(page)).toBe('/machine/timer0');
  });

  it.each([
    ['#object/machine/timer0/gone', '/machine/timer0'],
    ['#%E0%A4%A', '/machine'],
    ['#object/', '/'],
  ])('%s leads to the nearest object that exists', async (hash, path) => {
    expect(await heading(await open(url + hash))).toBe(path);
  });
});

describe('the keyboard', () => {
  it('walks, opens and closes the tree', async () => {
    const page = await open(`${url}#object/machine/timer0`);
    await press(page, 'Tab', 'Tab', 'Tab', 'ArrowDown', 'ArrowRight', 'ArrowRight');
    expect(await heading(page)).toMatch(/^\/machine\/timer1\/./);
    await press(page, 'ArrowLeft', 'ArrowLeft');
    expect(
      await page.getByRole('treeitem', { selected: true, expanded: false }).textContent(),
    ).toBe('timer1 cmsdk-apb-timer');
    await page.waitForURL(/#object\/machine\/timer1$/);
  });

  it('changes the view by digit and by arrow', async () => {
    const page = await open(url);
    const tab = () => page.getByRole('tab', { selected: true }).textContent();
    await press(page, '3');
    expect(await tab()).toMatch(/^Memory/);
    await press(page, 'Escape', 'Tab', 'ArrowRight', 'ArrowRight');
    expect(await tab()).toMatch(/^Object/);
  });

  it('opens the owner of a row, and keeps the focus in the view', async () => {
    const page = await open(`${url}#memory/machine/timer0`);
    await press(page, 'Escape', 'Enter', 'ArrowDown', 'Enter');
    expect(await heading(page)).toBe('/machine/timer1');
    expect(await page.getByRole('tabpanel').locator(':focus').count()).toBe(1);
  });

  it('moves through the diagram, and zooms it', async () => {
    const page = await open(`${url}#wiring/machine/timer0`);
    const width = async () => Number(await page.locator('svg').getAttribute('width'));
    const before = await width();
    await press(page, 'Escape', 'Enter', '+', 'ArrowRight', 'Enter');
    expect(await width()).toBeGreaterThan(before);
    expect(page.url()).toMatch(/#wiring\/machine\/armv7m\/nvic$/);
    await press(page, 'Enter');
    expect(await heading(page)).toBe('/machine/armv7m/nvic');
  });

  it.each(['object', 'wiring', 'memory', 'reset'])('shows each tab stop in %s', async (view) => {
    const page = await open(`${url}#${view}/machine/timer0`);
    const outlines: string[] = [];
    for (;;) {
      await press(page, 'Tab');
      const outline = await page.evaluate(() => {
        const focused = document.activeElement;
        if (focused === document.body) return undefined;
        const row = document.getElementById(focused.getAttribute('aria-activedescendant'));
        return getComputedStyle(row ?? focused).outline;
      });
      if (outline === undefined) break;
      outlines.push(outline);
    }
    expect(outlines.length).toBeGreaterThan(6);
    expect(outlines.filter((outline) => !outline.endsWith('solid 2px'))).toEqual([]);
  });
});

describe('colours', () => {
  /** The WCAG luminance of the page's background, and the least contrast of any text colour. */
  const measure = () => {
    const luminance = (name: string) => {
      document.head.style.color = `var(--${name})`;
      const [r, g, b] = getComputedStyle(document.head)
        .color.match(/\d+/g)
        .map((part) => ((Number(part) / 255 + 0.055) / 1.055) ** 2.4);
      return 0.2126 * r + 0.7152 * g + 0.0722 * b + 0.05;
    };
    const inks = ['ink', 'dim', 'blue', 'red', 'green', 'amber', 'violet'].map(luminance);
    const papers = ['paper', 'panel', 'chosen', 'marked'].map(luminance);
    const contrasts = inks.flatMap((ink) => papers.map((it) => Math.max(ink / it, it / ink)));
    return { isDark: papers[0] < 0.5, contrast: Math.min(...contrasts) };
  };

  it.each(['light', 'dark'] as const)('follow a %s system until switched', async (colorScheme) => {
    const page = await open(url, { colorScheme });
    const { isDark, contrast } = await page.evaluate(measure);
    expect(isDark).toBe(colorScheme === 'dark');
    expect(contrast).toBeGreaterThanOrEqual(4.5);
    await page.getByRole('button', { name: isDark ? 'Light' : 'Dark' }).click();
    expect((await page.evaluate(measure)).isDark).toBe(!isDark);
  });
});

it('has a policy that forbids requests and markup from strings', async () => {
  const page = await open(url, {}, false);
  await expect(page.evaluate(() => fetch('data:,').then(String))).rejects.toThrow(/fetch/);
  await expect(page.evaluate(() => (document.body.innerHTML = '<b>'))).rejects.toThrow(/Trusted/);
});
