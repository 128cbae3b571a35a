import { button, fill } from '../widgets/dom';

/** A button that overrides the system's choice of light or dark. */
export function themeSwitch(): HTMLElement {
  const system = matchMedia('(prefers-color-scheme: dark)');
  const { style } = document.documentElement;
  const isDark = (): boolean => (style.colorScheme ? style.colorScheme === 'dark' : system.matches);
  const relabel = (): HTMLElement => fill(element, isDark() ? 'Light' : 'Dark');
  const element = button({ title: 'Switch the colours' }, '', () => {
    style.colorScheme = isDark() ? 'light' : 'dark';
    relabel();
  });
  system.addEventListener('change', relabel);
  return relabel();
}
