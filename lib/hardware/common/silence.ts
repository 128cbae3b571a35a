/** While it is on, a line tells no listener of its level, and a serial port passes no byte. */
export const silence = { isOn: false };

/** Runs the reset that precedes the load of a snapshot, whose effects nobody should notice. */
export function silently(step: () => void): void {
  const wasOn = silence.isOn;
  silence.isOn = true;
  try {
    step();
  } finally {
    silence.isOn = wasOn;
  }
}
