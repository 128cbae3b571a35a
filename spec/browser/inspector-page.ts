import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Browser, BrowserContextOptions, Page } from 'playwright-core';
import { Project, outputOf } from '../cli/project';
import { launchChromium } from './chromium';

let browser: Browser;
let mishaps: string[] = [];
beforeAll(async () => void (browser = await launchChromium()), 60_000);
afterAll(() => browser.close());

// Every spec also shows that the page asks for nothing, and breaks no rule of its own policy.
afterEach(async () => {
  await Promise.all(browser.contexts().map((context) => context.close()));
  const found = mishaps;
  mishaps = [];
  expect(found).toEqual([]);
});

/** Runs `typeqom inspect` on a file, or on the text of one, and gives the page's URL. */
export async function inspect(module: { file: string } | { text: string }) {
  const project = new Project('text' in module ? { 'board.ts': module.text } : {});
  const file = 'file' in module ? module.file : 'board.ts';
  await outputOf(project.typeqom('inspect', file, '--out', 'board.html'));
  return pathToFileURL(join(project.folder, 'board.html')).href;
}

/** Opens a page. With `isWatched`, any error, dialog or further request fails the spec. */
export async function open(url: string, options: BrowserContextOptions = {}, isWatched = true) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 }, ...options });
  page.setDefaultTimeout(20_000);
  if (isWatched) {
    page.on('pageerror', (error) => mishaps.push(String(error)));
    page.on('console', (message) => mishaps.push(message.text()));
    page.on('dialog', (dialog) => (mishaps.push(dialog.message()), dialog.dismiss()));
    page.on('request', (it) => it.url() === url.split('#')[0] || mishaps.push(it.url()));
  }
  await page.goto(url);
  return page;
}

export async function press(page: Page, ...keys: string[]) {
  for (const key of keys) await page.keyboard.press(key);
}

export const heading = (page: Page) => page.getByRole('heading', { level: 2 }).textContent();

/** The text of the row that has the cursor of a list. */
export async function cursorOf(page: Page, role: 'tree' | 'grid') {
  const id = await page.getByRole(role).getAttribute('aria-activedescendant');
  return page.locator(`#${id}`).textContent();
}

export async function rowsOf(page: Page, table: string) {
  const rows = await page.getByRole('table', { name: table }).locator('tbody tr').allInnerTexts();
  return rows.map((text) => text.replace(/\s+/g, ' ').trim());
}
