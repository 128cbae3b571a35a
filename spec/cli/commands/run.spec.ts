import { join } from 'node:path';
import { board, machine } from '../board';
import { Project, bin, checkout, outputOf } from '../project';

const project = new Project({
  'board.ts': board,
  'legacy/board.ts': board,
  'legacy/tsconfig.json': {
    compilerOptions: { experimentalDecorators: true, emitDecoratorMetadata: true },
  },
  'shelf.ts': machine('shelf-machine'),
  'odd.ts': machine(
    'odd-machine',
    `@property('str') banner = 'a\\x1b[2J\\nb\\u202e';
     @property('int') get sensor(): number { throw new Error('unplugged'); }
     @property('int') after = 1;`,
  ),
  'chatty.ts': `for (let i = 0; i < 1e5; i++) console.log('a line');`,
});
const run = (...args: string[]) => outputOf(project.typeqom('run', ...args));

describe('typeqom run', () => {
  it('prints the composition tree of the only machine, with values', async () => {
    const tree = await run('board.ts');
    expect(tree).toMatch(/^\/machine \(desk-machine\)\n/);
    expect(tree).toMatch(/^ {2}favourite = "?\/machine\/lamp"?$/m);
    expect(tree).toMatch(/^ {2}\/lamp \(lamp\)\n( {4}.*\n)* {4}brightness = 80\n/m);
    expect(tree).toContain('    realized = true\n');
  });

  it('gives the same tree in both decorator dialects', async () => {
    expect(await run('legacy/board.ts')).toBe(await run('board.ts'));
  });

  it.each(['shelf', 'shelf-machine'])('starts the machine named %s', async (name) => {
    expect(await run('board.ts', 'shelf.ts', '--machine', name)).toMatch(/^\S+ \(shelf-machine\)/);
  });

  it('runs a module once, however often it is named', async () => {
    expect(await run('board.ts', './board')).toBe(await run('board.ts'));
  });

  it('traces each reset method before the tree', async () => {
    const output = await run('board.ts', '--trace', 'reset');
    expect(output).toBe(
      'reset cold enter /machine/lamp Lamp.dim()\nreset cold exit  /machine/lamp Lamp.glow()\n' +
        (await run('board.ts')),
    );
  });

  it('keeps control characters in a value from reaching the terminal', async () => {
    expect(await run('odd.ts')).toMatch(/^ {2}banner = "?a\\u001b\[2J\\nb\\u202e"?$/m);
  });

  it('shows a getter that throws, and goes on', async () => {
    const tree = await run('odd.ts');
    expect(tree).toContain('  sensor = <Error: unplugged>\n');
    expect(tree).toContain('  after = 1\n');
  });

  it('stops quietly when its reader does', async () => {
    const script = '"$0" "$1" run chatty.ts board.ts | head -n 1';
    expect(await outputOf(project.exec('sh', '-c', script, process.execPath, bin))).toBe(
      'a line\n',
    );
  });

  it('runs the sample board', async () => {
    expect(await run(join(checkout, 'samples/blinky/index.ts'))).toMatch(/^\/machine \(blinky/m);
  });
});
