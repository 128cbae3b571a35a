import { advanceTime, resetMachine, timeOf } from 'typeqom';
import image from '../firmware/firmware.bin';
import { boot } from '../firmware/index';
import { element, print, showLeds } from './view';

/** A hidden tab gets no frames. The board then waits, and does not catch up. */
const LONGEST_FRAME_MS = 100;

const { system, board, terminal } = boot(image);
const uart = element('uart', HTMLPreElement);
const time = element('time', HTMLDivElement);
const line = element('line', HTMLInputElement);
const pause = element('pause', HTMLButtonElement);
const updateSccLeds = showLeds(element('scc-leds', HTMLDivElement), board.scc.leds);
const updateUserLeds = showLeds(element('user-leds', HTMLDivElement), board.fpgaio.leds);
let isPaused = false;

pause.addEventListener('click', () => {
  isPaused = !isPaused;
  pause.textContent = isPaused ? 'Resume' : 'Pause';
});
element('reset', HTMLButtonElement).addEventListener('click', () => resetMachine(board));
element('send', HTMLFormElement).addEventListener('submit', (event) => {
  event.preventDefault();
  terminal.send(`${line.value}\r`);
  line.value = '';
});

/** Gives the board as much virtual time as has passed since the last frame, and draws it. */
function frame(now: number, previous: number): void {
  const milliseconds = Math.min(now - previous, LONGEST_FRAME_MS);
  if (!isPaused) advanceTime(system, Math.round(milliseconds * 1e6));
  updateSccLeds();
  updateUserLeds();
  print(uart, terminal.readText());
  time.textContent = `${(Number(timeOf(system)) / 1e9).toFixed(2)} s`;
  requestAnimationFrame((next) => frame(next, now));
}

requestAnimationFrame((now) => frame(now, now));
