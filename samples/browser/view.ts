import { type Led } from 'typeqom/devices';

/** How many characters of output the page keeps. */
const SCROLLBACK = 20_000;

export function element<T extends HTMLElement>(id: string, type: new () => T): T {
  const found = document.getElementById(id);
  if (found instanceof type) return found;
  throw new Error(`The page has no ${type.name} with the id '${id}'.`);
}

/** Puts a lamp for each LED in `row`, and returns a function that brings them up to date. */
export function showLeds(row: HTMLElement, leds: readonly Led[]): () => void {
  row.replaceChildren();
  const lamps = leds.map((led) => {
    const lamp = row.appendChild(document.createElement('span'));
    lamp.role = 'img';
    return { led, lamp };
  });
  return () => {
    for (const { led, lamp } of lamps) {
      lamp.classList.toggle('lit', led.lit);
      lamp.ariaLabel = `${led.description} ${led.lit ? 'on' : 'off'}`;
    }
  };
}

/** Adds text to a log, and follows it unless the reader has scrolled back. */
export function print(log: HTMLElement, text: string): void {
  if (text === '') return;
  const wasAtEnd = log.scrollHeight - log.scrollTop - log.clientHeight < 2;
  // Appending keeps the reader's selection, and has a screen reader say only what is new.
  log.append(text.replaceAll('\r', ''));
  const all = log.textContent;
  if (all.length > 2 * SCROLLBACK) log.textContent = all.slice(-SCROLLBACK);
  if (wasAtEnd) log.scrollTop = log.scrollHeight;
}
