import { advanceTime, onTrace, resetMachine, timeOf } from 'typeqom';
import sampleImage from '../firmware/firmware.bin';
import { boot, type Booted } from '../firmware/index';
import { element, print, showLeds } from './view';

/** A hidden tab gets no frames. The board then waits, and does not catch up. */
const LONGEST_FRAME_MS = 100;
/** How much real time the board may take in a frame. A board that needs more falls behind. */
const BUDGET_MS = 10;
/** The budget is checked after each step of this much virtual time. */
const STEP_MS = 1;

const uart = element('uart', HTMLPreElement);
const time = element('time', HTMLDivElement);
const line = element('line', HTMLInputElement);
const file = element('image', HTMLInputElement);
const problem = element('problem', HTMLParagraphElement);
const pause = element('pause', HTMLButtonElement);
let isPaused = false;
let shown = show(boot(sampleImage));

/** Puts a board on the page, in place of the one before. */
function show(booted: Booted): Booted & { draw(): void } {
  const { system, board, terminal } = booted;
  const updateSccLeds = showLeds(element('scc-leds', HTMLDivElement), board.scc.leds);
  const updateUserLeds = showLeds(element('user-leds', HTMLDivElement), board.fpgaio.leds);
  uart.textContent = problem.textContent = '';
  onTrace(system, 'machine-reset', () => (problem.textContent = ''));
  onTrace(system, 'processor-stop', (stop) => {
    if (stop.reason === 'lockup') problem.textContent = stop.message;
  });
  function draw(): void {
    updateSccLeds();
    updateUserLeds();
    print(uart, terminal.readText());
    time.textContent = `${(Number(timeOf(system)) / 1e9).toFixed(2)} s`;
  }
  return { ...booted, draw };
}

pause.addEventListener('click', () => {
  isPaused = !isPaused;
  pause.textContent = isPaused ? 'Resume' : 'Pause';
});
element('reset', HTMLButtonElement).addEventListener('click', () => resetMachine(shown.board));
element('send', HTMLFormElement).addEventListener('submit', (event) => {
  event.preventDefault();
  shown.terminal.send(`${line.value}\r`);
  line.value = '';
});
file.addEventListener('change', async () => {
  const chosen = file.files?.[0];
  if (!chosen) return;
  try {
    shown = show(boot(new Uint8Array(await chosen.arrayBuffer())));
  } catch (error) {
    problem.textContent = error instanceof Error ? error.message : String(error);
  }
  // Choosing the same file again, after it is rebuilt, then counts as a change.
  file.value = '';
});

/** Advances virtual time, but gives the page back in time however busy the firmware is. */
function run(milliseconds: number): void {
  const end = performance.now() + BUDGET_MS;
  for (let left = milliseconds; left > 0 && performance.now() < end; left -= STEP_MS) {
    advanceTime(shown.system, Math.round(Math.min(left, STEP_MS) * 1e6));
  }
}

/** Gives the board as much virtual time as has passed since the last frame, and draws it. */
function frame(now: number, previous: number): void {
  if (!isPaused) run(Math.min(now - previous, LONGEST_FRAME_MS));
  shown.draw();
  requestAnimationFrame((next) => frame(next, now));
}

requestAnimationFrame((now) => frame(now, now));
