import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { listTypes } from 'typeqom';
import { importSvd } from '../../lib/svd/import-svd';
import { Project, checkout, outputOf } from '../cli/project';
import { start } from '../cli/running';
import { device, peripheral } from './svd-text';
import { UntidyChip } from './untidy-chip';

const SEEDS = [0, 1, 2, 3];
const chips = SEEDS.map((seed) => new UntidyChip(seed, 8));

function imported(texts: string[]) {
  const project = new Project(Object.fromEntries(texts.map((text, n) => [`${n}.svd`, text])));
  for (const n of texts.keys()) {
    importSvd(join(project.folder, `${n}.svd`), { out: join(project.folder, `chip${n}`) });
  }
  return project;
}

describe.each(['standard', 'legacy'])('with %s decorators', (dialect) => {
  const project = imported(chips.map(({ text }) => text));
  const isLegacy = dialect === 'legacy';
  const compilerOptions = {
    ...{ strict: true, noImplicitOverride: true, noUnusedLocals: true, noUnusedParameters: true },
    ...{ declaration: true, noEmit: true, skipLibCheck: true, target: 'es2022', module: 'node16' },
    ...{ experimentalDecorators: isLegacy, emitDecoratorMetadata: isLegacy },
    paths: { typeqom: [join(checkout, 'dist/index.d.ts')] },
  };
  project.write({ 'tsconfig.json': { compilerOptions } });

  it('compiles every untidy chip', async () => {
    const tsc = join(checkout, 'node_modules/typescript/bin/tsc');
    expect(await outputOf(project.node(tsc))).toBe('');
  });

  // Each dialect gets one chip of each byte order.
  const seeds = isLegacy ? SEEDS.slice(2) : SEEDS.slice(0, 2);
  it.each(seeds)('reads every reset value of the untidy chip %i over qtest', async (seed) => {
    const { stdio } = start(project, `chip${seed}/index.ts -qtest stdio`);
    expect(await stdio.qtest('endianness')).toBe(chips[seed].isBigEndian ? 'OK big' : 'OK little');
    const probes = chips[seed].probes();
    expect(probes.length).toBeGreaterThan(20);
    const wrong: string[] = [];
    for (const { address, size, lowestFirst } of probes) {
      const request = `read${'bwlq'[Math.log2(size)]} 0x${address.toString(16)}`;
      const reply = await stdio.qtest(request);
      const byteAt = (at: number) => Number((BigInt(reply!.slice(3)) >> BigInt(8 * at)) & 255n);
      if (!lowestFirst.every((choices, at) => choices.includes(byteAt(at)))) {
        wrong.push(`${request}: ${reply}`);
      }
    }
    expect(wrong).toEqual([]);
  });
});

it("gives no chip a type of the library's, however its name is split", () => {
  const taken = [...listTypes({ abstract: true }).map(({ name }) => name), 'none-machine'];
  const texts = taken.flatMap((type) =>
    Array.from(type.matchAll(/-/g), ({ index }) =>
      device({ name: type.slice(0, index) }, peripheral(type.slice(index + 1), {})),
    ),
  );
  const { folder } = imported(texts);
  const machines = texts.map((_, n) => readFileSync(join(folder, `chip${n}/index.ts`), 'utf8'));
  expect(machines.length).toBeGreaterThan(5);
  for (const text of machines) expect(text).toContain("@qomType('chip-");
});
