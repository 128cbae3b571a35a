import { board, machine } from './board';
import { Project } from './project';

const project = new Project({
  'board.ts': board,
  'shelf.ts': machine('shelf-machine'),
  'empty.ts': '',
  'syntax.ts': 'let a = ;',
  'throws.ts': machine('t-machine', `  override realize(): void { throw new RangeError('no'); }`),
  'twice.ts': machine('desk-machine'),
  'string.ts': `throw 'a string';`,
  'late.ts': `setInterval(() => {}, 1000);\nsetTimeout(() => Promise.reject(new Error('late')));`,
  'stalls.ts': 'await new Promise(() => {}); export {};',
});

async function failureOf(...args: string[]) {
  const { status, stderr } = await project.typeqom(...args);
  expect(status).toBe(1);
  return stderr.replaceAll(`${project.folder}/`, '');
}

describe("a user's mistake gives one line and status 1", () => {
  it.each([
    ['run', `missing required argument 'module'`],
    ['run board.ts --quick', `unknown option '--quick'`],
    ['run board.ts --trace all', `There is no trace event 'all'. Choose from: reset, guest-error`],
    ['run baord.ts', `Cannot find the module 'baord.ts'. Did you mean 'board'?`],
    ['run no/such.ts', `Cannot find the module 'no/such.ts'. Check the path.`],
    ['run \x1b[2J.ts', `Cannot find the module '\\u001b[2J.ts'.`],
    ['run syntax.ts', 'syntax.ts:1:9: Expression expected.'],
    ['run empty.ts', `The modules define no machine. Add one: @qomType('my-machine')`],
    ['run empty.ts -S', 'or start the empty one with --machine none.'],
    ['run board.ts -qmp unix:absent.sock', 'or be the server (server=on).'],
    ['run board.ts shelf.ts', 'The modules define 2 machines. Choose with --machine: desk, shelf.'],
    ['run board.ts --machine dsek', `There is no machine 'dsek'. Did you mean 'desk'?`],
    ['run board.ts --machine lamp', `There is no machine 'lamp'. Choose with --machine: desk.`],
    ['run string.ts', `Uncaught 'a string'`],
    ['run stalls.ts', `'stalls.ts' never finished loading: a top-level await waits for`],
    ['types board.ts lmap', `Did you mean 'lamp'?`],
    ['types board.ts __proto__', `'__proto__'`],
  ])('typeqom %j', async (command, message) => {
    const report = await failureOf(...command.split(' '));
    expect(report).toMatch(/^typeqom: .*\n$/);
    expect(report).toContain(message);
  });
});

describe("a failure in the user's code", () => {
  it('shows their frames and none of ours', async () => {
    expect(await failureOf('run', 'throws.ts')).toMatch(
      /^typeqom: .*no\n {4}at Board.realize \(throws.ts:3:36\)\n$/,
    );
  });

  it('points at the class when a decorator refuses it', async () => {
    expect(await failureOf('run', 'board.ts', 'twice.ts')).toMatch(
      /^typeqom: .*desk-machine.*\n( {4}at .*twice.ts:2:\d+\)?\n)+$/,
    );
  });

  it('ends the run even after the tree is printed and with timers pending', async () => {
    expect(await failureOf('run', 'board.ts', 'late.ts')).toMatch(
      /^typeqom: Error: late\n {4}at .*late.ts:2:\d+\)?\n$/,
    );
  });

  it('shows every frame under TYPEQOM_DEBUG', async () => {
    const verbose = new Project({ 'bad.ts': `throw new Error('no');` });
    verbose.env.TYPEQOM_DEBUG = '1';
    expect((await verbose.typeqom('run', 'bad.ts')).stderr).toMatch(/bad.ts:1:7[^]*source-module/);
  });
});
