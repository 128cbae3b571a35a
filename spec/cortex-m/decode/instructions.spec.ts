// Rules whose expected values come from the manual, and what random programs cannot reach.
import { RESULT, SCRATCH, imageOf, type Core } from '../differential/image';
import { resultsIn } from '../differential/results';
import { ENGINES, runHere } from '../differential/run-here';

const UNDEFINSTR = 1 << 16;

describe.each(ENGINES)('by the %s', (engine) => {
  /** The named words after some code, or undefined if it never ends. */
  function run(code: number[], first: number[] = [], core: Core = 'cortex-m4') {
    const registers = Array.from({ length: 15 }, (_, index) => first[index] ?? 0);
    const image = imageOf(core, [{ code, registers, flags: 0 }]);
    const [result] = resultsIn(runHere(core, image, engine));
    return result && Object.fromEntries(RESULT.map((name, index) => [name, result[index]]));
  }

  it('LDM does not write back a base that it loads', () => {
    // str r2, [r0]; ldm r0, {r0, r1}
    expect(run([0x6002, 0xc803], [SCRATCH, 0, 77]).r0).toBe(77);
  });

  it('LDM keeps its base if it faults, so that it can run again', () => {
    const lastWord = 0x203f_fffc;
    expect(run([0xc803], [lastWord])).toMatchObject({ r0: lastWord, bfar: lastWord + 4 });
  });

  it('an IT block goes on after an instruction that leaves translated code', () => {
    // itete ne; mrsne r0, primask; moveq r1, #1; movne r2, #2; moveq r3, #3
    const code = [0xbf15, 0xf3ef, 0x8010, 0x2101, 0x2202, 0x2303];
    expect(run(code, [9])).toMatchObject({ r0: 0, r1: 0, r2: 2, r3: 0 });
  });

  it('MSR works on ARMv6-M', () => {
    // msr primask, r0; mrs r1, primask
    expect(run([0xf380, 0x8810, 0xf3ef, 0x8110], [1], 'cortex-m0').r1).toBe(1);
  });

  it('a core faults on the instructions of a larger one', () => {
    const [udiv, uadd8] = [
      [0xfbb1, 0xf0f2],
      [0xfa81, 0xf042],
    ];
    expect(run(udiv, [0, 6, 2], 'cortex-m0').r0).toBe(0);
    expect(run(udiv, [0, 6, 2], 'cortex-m3').r0).toBe(3);
    expect(run(uadd8, [0, 6, 2], 'cortex-m3')).toMatchObject({ r0: 0, cfsr: UNDEFINSTR });
    expect(run(uadd8, [0, 6, 2], 'cortex-m4').r0).toBe(8);
  });

  describe.each([
    ['16', (hint: number) => [0xbf00 | (hint << 4)]],
    ['32', (hint: number) => [0xf3af, 0x8000 | hint]],
  ])('in %s bits', (_, hint) => {
    const [wfe, wfi, sev] = [2, 3, 4].map(hint);

    it('WFI sleeps, even after an event', () => {
      expect(run([...sev, ...wfi])).toBeUndefined();
    });

    it('WFE takes the event, and sleeps only if there is none', () => {
      // The last instruction is movs r0, #1.
      expect(run([...sev, ...wfe, ...sev, ...wfe, 0x2001]).r0).toBe(1);
      expect(run([...sev, ...wfe, ...wfe])).toBeUndefined();
    });
  });
});
