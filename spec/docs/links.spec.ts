import { existsSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import manifest from '../../package.json';
import { checkout } from '../cli/project';
import { pages } from './pages';

/** A page's text without its code blocks, where brackets and `#` mean something else. */
const proseOf = (page: string) =>
  readFileSync(join(checkout, page), 'utf8').replace(/^```[^]*?^```$/gm, '');
const matches = (text: string, pattern: RegExp) => [...text.matchAll(pattern)].map(([, it]) => it);

/** npm ships these three files unasked, and all that is under the manifest's `files`. */
const isShipped = (file: string) =>
  existsSync(join(checkout, file)) &&
  ['README.md', 'LICENSE', 'package.json', ...manifest.files].some(
    (entry) => file === entry || file.startsWith(`${entry}/`),
  );

/** The anchors that GitHub and npm give to a page's headings. */
const anchorsOf = (page: string) =>
  matches(proseOf(page), /^#+ (.*)$/gm).map((heading) =>
    heading
      .replace(/\]\(.*?\)/g, '')
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

/** The targets of a page's links and images, apart from those on the web. */
const linksOf = (page: string) =>
  matches(proseOf(page).replace(/`[^`\n]*`/g, ''), /\]\(([^)]*)\)/g).filter(
    (link) => !/^https?:/.test(link),
  );

function isDead(page: string, link: string) {
  const [path, anchor] = link.split('#');
  const file = path ? posix.join(posix.dirname(page), path) : page;
  return !isShipped(file) || (anchor !== undefined && !anchorsOf(file).includes(anchor));
}

it.each([
  ['docs/model/types.md#hooks', false],
  ['docs/model/types.md#no-such-heading', true],
  ['docs/no-such-page.md', true],
  ['samples/mps2/index.ts', true],
])('tells whether a link to %s is dead in the package', (link, expected) => {
  expect(isDead('README.md', link)).toBe(expected);
});

it('links only to files that the package ships, and to headings that they have', () => {
  const dead = pages.flatMap(({ name }) =>
    linksOf(name)
      .filter((link) => isDead(name, link))
      .map((link) => `${name}: ${link}`),
  );
  expect(dead).toEqual([]);
});

it('lists every page in the README', () => {
  const listed = ['README.md', ...linksOf('README.md')];
  expect(pages.map(({ name }) => name).filter((name) => !listed.includes(name))).toEqual([]);
});

it('names only samples that the repository has', () => {
  const named = pages.flatMap(({ name }) => matches(proseOf(name), /`(samples\/[\w./-]+)`/g));
  expect(named).toContain('samples/mps2');
  expect(named.filter((path) => !existsSync(join(checkout, path)))).toEqual([]);
});
