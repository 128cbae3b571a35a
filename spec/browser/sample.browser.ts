import { join } from 'node:path';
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
