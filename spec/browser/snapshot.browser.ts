import { bundlePage } from '../snapshot/stored/bundle';
import { EXPECTED } from '../snapshot/stored/format-1/expected';
import { launchChromium } from './chromium';

it('restores in Chromium a snapshot that Node saved', async () => {
  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    const outcome = await page.evaluate<string>(`${bundlePage()}; outcome`);
    expect(JSON.parse(outcome).found).toEqual(EXPECTED);
  } finally {
    await browser.close();
  }
});
