import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Browser, Page } from 'playwright-core';
import { Project, checkout, outputOf } from '../cli/project';
import { launchChromium } from './chromium';

const PROMPT = 'Type, and I will shout it back.';

let browser: Browser;
let page: Page;
let url: string;
let complaints: string[];

beforeAll(async () => {
  const build = new Project({}).node(join(checkout, 'samples/browser/build.mjs'), 'page');
  url = (await outputOf(build)).replace('Open ', '').trim();
  browser = await launchChromium();
});
afterAll(() => browser?.close());

beforeEach(async () => {
  complaints = [];
  page = await browser.newPage({ offline: true });
  page.on('pageerror', (error) => complaints.push(error.message));
  page.on('console', (message) => complaints.push(message.text()));
  page.on('requestfailed', (request) => complaints.push(request.url()));
  await page.goto(url);
});
afterEach(async () => {
  await page.close();
  expect(complaints).toEqual([]);
});

const uart = () => page.getByRole('log', { name: 'UART0' });
const printed = (text: string | RegExp) => uart().filter({ hasText: text }).waitFor();
const press = (name: string) => page.getByRole('button', { name }).click();
const frames = () =>
  page.evaluate('new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))');

/** The labels of the lamps that are drawn as lit, less their last word. */
async function lit(row: string) {
  const lamps = await page.locator(`#${row} .lit`).all();
  const labels = await Promise.all(lamps.map((lamp) => lamp.getAttribute('aria-label')));
  return labels.map((label) => label?.replace(/ on$/, ''));
}

it("runs the firmware from a file, and shows the UART's output and the LEDs", async () => {
  expect(url).toMatch(/^file:/);
  await printed(PROMPT);
  expect((await uart().textContent())?.split('\n')).toEqual([
    'Hello from board 0x41043850.',
    ...[1, 2, 3, 4, 5, 6, 7, 8].map((tick) => `Timer interrupt ${tick}`),
    PROMPT,
    '',
  ]);
  expect(await lit('scc-leds')).toHaveLength(8);
  await page.getByRole('img', { name: 'USERLED0 on' }).waitFor();
  await page.getByRole('img', { name: 'USERLED0 off' }).waitFor();
});

it('sends a line by keyboard, and shows the echo as text', async () => {
  await page.getByLabel('Line to send').fill('<b>é</b>&amp;a');
  await page.keyboard.press('Enter');
  await printed('<B>é</B>&AMP;A');
  expect(await uart().locator('*').count()).toBe(0);
  expect(await lit('scc-leds')).toEqual(['SCC LED0', 'SCC LED5', 'SCC LED6']); // 'a' is 0x61.
});

it('stands still while it is paused, and boots again after a reset', async () => {
  await printed('Timer interrupt 1');
  await press('Pause');
  const time = await page.locator('#time').textContent();
  await press('Reset');
  await frames();
  expect(await page.locator('#time').textContent()).toBe(time);
  expect([...(await lit('scc-leds')), ...(await lit('user-leds'))]).toEqual([]);
  await press('Resume');
  await printed(/Hello[^]*Hello.*\sTimer interrupt 1/);
});

const choose = (buffer: Buffer) =>
  page.getByLabel('Run your own').setInputFiles({ name: 'image', mimeType: '', buffer });

function imageOf(code: number[]) {
  const vectors = Uint32Array.of(0x2000_1000, 0x101);
  const image = Buffer.alloc(0x100 + 2 * code.length);
  image.set(new Uint8Array(vectors.buffer));
  code.forEach((halfword, index) => image.writeUInt16LE(halfword, 0x100 + 2 * index));
  return image;
}

/** Hashes numbers for ever with interrupts masked, and prints a letter of the hash now and then. */
const SPINNING = imageOf([
  ...[0xb672, 0x2040, 0x0400, 0x3040, 0x0200], // cpsid i; r0 = UART0
  ...[0x2110, 0x6101, 0x2101, 0x6081], // BAUDDIV = 16; CTRL = 1
  ...[0x2200, 0x24a5], // r2 = 0; r4 = 165
  ...[0x2301, 0x049b], // again: r3 = 1 << 18
  ...[0x4362, 0x18d2, 0x3b01, 0xd1fb], // do r2 = r2 * r4 + r3; while (--r3)
  ...[0x0f11, 0x3161, 0x6001, 0xe7f5], // DATA = 'a' + (r2 >> 28); goto again
]);

function firstLetters() {
  let hash = 0;
  return Array.from({ length: 8 }, () => {
    for (let count = 1 << 18; count > 0; count--) hash = (Math.imul(hash, 165) + count) | 0;
    return String.fromCharCode(0x61 + (hash >>> 28));
  }).join('');
}

/** Opens a copy of the page that has this policy for scripts, and notes what the policy blocks. */
async function openWithPolicy(sources: string) {
  const policy = `<meta http-equiv="Content-Security-Policy" content="script-src ${sources}" />`;
  const copy = new URL('guarded.html', url);
  const html = readFileSync(fileURLToPath(url), 'utf8');
  writeFileSync(fileURLToPath(copy), html.replace('<head>', `<head>${policy}`));
  await page.addInitScript(`
    window.blocked = [];
    addEventListener('securitypolicyviolation', (event) => blocked.push(event.blockedURI));`);
  await page.goto(copy.href);
}

describe.each([
  ['allows WebAssembly', "file: 'wasm-unsafe-eval'", []],
  ['forbids generated code', 'file:', ['wasm-eval']],
])('a page that %s', (_, sources, blocked) => {
  beforeEach(() => openWithPolicy(sources));

  it('runs the sample firmware', () => printed(PROMPT));

  it('computes the same result, and asks only once for what is forbidden', async () => {
    await choose(SPINNING);
    await printed(new RegExp(`^${firstLetters()}`));
    expect(await page.evaluate('blocked')).toEqual(blocked);
  });

  it('draws frames and obeys its buttons while firmware spins', async () => {
    await choose(SPINNING);
    await printed(/^[a-p]{2,}$/);
    await press('Pause');
    await frames();
    const before = await uart().textContent();
    await frames();
    expect(await uart().textContent()).toBe(before);
    await press('Reset');
    await press('Resume');
    await printed(before + firstLetters());
  });
});

it('lets virtual time fall behind on a slow host, instead of holding up a frame', async () => {
  await choose(SPINNING);
  await printed(/^[a-p]+$/);
  // By this clock, each millisecond of virtual time takes four, so two fit in a frame's budget.
  const seconds = await page.evaluate<number>(`(async () => {
    let clock = 0;
    performance.now = () => (clock += 4);
    const shown = () => parseFloat(document.getElementById('time').textContent);
    const start = shown();
    for (let frame = 0; frame < 20; frame++) await new Promise(requestAnimationFrame);
    return shown() - start;
  })()`);
  expect(seconds).toBeGreaterThan(0.02);
  expect(seconds).toBeLessThan(0.06);
});

it('says why an image is refused, and goes on with the one before', async () => {
  await choose(Buffer.from('\x7fELF, but no more'));
  await page.getByRole('alert').filter({ hasText: 'ELF' }).waitFor();
  await printed(PROMPT);
});

it('says why firmware has locked up', async () => {
  await choose(imageOf([0xde00]));
  await page.getByRole('alert').filter({ hasText: /lock/i }).waitFor();
});
