import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkout } from '../../harness/commands.mjs';

const base = (n) => `import { Device, property, qomType, resetPhase } from 'typeqom';

/** The first device of family ${n}. */
@qomType('part-${n}')
export class Part${n} extends Device {
  /** Ticks in a second. */
  @property('uint32', { min: 1 }) rate = ${n + 1};
  /** Where its registers start. */
  @property('uint64') base = ${n}n;
  count = 0;

  @resetPhase('enter')
  protected clear(): void {
    this.count = 0;
  }
}
`;

const derived = (n, first) => `import { link, property, qomType } from 'typeqom';
import { Part${first} } from './part-${first}';

/** A variant of family ${first}. */
@qomType('part-${n}')
export class Part${n} extends Part${first} {
  /** Shown on the front panel. */
  @property('str') label = 'part ${n}';
  @property('bool') isEnabled = true;
  /** The device that it forwards to. */
  @link(() => Part${first}) peer?: Part${first};

  protected override clear(): void {
    super.clear();
    this.isEnabled = true;
  }
}
`;

/** A strict project with one type in each file, in families of ten. */
export function writeProject(folder, types) {
  mkdirSync(join(folder, 'src'), { recursive: true });
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(checkout, join(folder, 'node_modules/typeqom'), 'junction');
  const compilerOptions = { target: 'es2022', module: 'node16', strict: true, skipLibCheck: true };
  writeFileSync(
    join(folder, 'tsconfig.json'),
    JSON.stringify({ compilerOptions, include: ['src'] }),
  );
  for (let n = 0; n < types; n++) {
    const text = n % 10 === 0 ? base(n) : derived(n, n - (n % 10));
    writeFileSync(join(folder, `src/part-${n}.ts`), text);
  }
}
