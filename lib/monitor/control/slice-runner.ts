import { messageOf } from '../../base/error';
import { MAX_CYCLES, schedulerOf } from '../../hardware/processor/scheduler';
import { timelineOf } from '../../hardware/time/timeline';
import type { System } from '../../object/system/system';
import { warn } from '../../object/system/trace';

/** The host's time for one slice. Between two slices, the monitors and the back ends are served. */
const SLICE_MS = 5;
/** The clock is read between a processor's runs, so a run has this many cycles at the most. */
const LONGEST_RUN = 2n ** 18n;
const SHORTEST_RUN = 2n ** 6n;
/** Later than any deadline that a run could reach. */
const NEVER = 2n ** 63n;

/** Moves virtual time as fast as the host can, in slices that are short enough to stay responsive. */
export class SliceRunner {
  private cycles = SHORTEST_RUN;
  private isInSlice = false;
  private lastFailure: string | undefined = undefined;

  constructor(private readonly system: System) {}

  /** Runs one slice, or less once `hasWork` is false. */
  run(hasWork: () => boolean): void {
    const timeline = timelineOf(this.system);
    const scheduler = schedulerOf(this.system);
    const began = performance.now();
    let last = began;
    const goesOn = (): boolean => {
      const now = performance.now();
      // Slow devices can make each cycle a thousand times dearer, so the length of a run adapts.
      if (now - last > SLICE_MS) this.cycles = SHORTEST_RUN;
      else if (now - last < SLICE_MS / 8 && this.cycles < LONGEST_RUN) this.cycles *= 2n;
      scheduler.maxCycles = this.cycles;
      last = now;
      return now - began < SLICE_MS && hasWork();
    };
    this.isInSlice = true;
    try {
      timeline.advanceTo(timeline.now + NEVER, goesOn);
    } catch (error) {
      this.report(messageOf(error));
    } finally {
      this.isInSlice = false;
      scheduler.maxCycles = MAX_CYCLES;
    }
  }

  /** Ends the slice that is in progress, if there is one, after the present instruction or timer. */
  end(): void {
    if (this.isInSlice) timelineOf(this.system).endAdvance();
  }

  /** Firmware may meet the same failure a million times a second, so a repeat is not reported. */
  private report(message: string): void {
    if (message === this.lastFailure) return;
    this.lastFailure = message;
    warn(this.system, `A device failed at ${timelineOf(this.system).now} ns: ${message}`);
  }
}
