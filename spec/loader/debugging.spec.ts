import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import v8ToIstanbul from 'v8-to-istanbul';
import { Project, bin, outputOf } from '../cli/project';

const files = {
  'package.json': { type: 'module' },
  'board.ts': `interface Erased {
  text: 'é';
}
const keep = (method: unknown, context: unknown): void => {};
class Checker {
  @keep parity(n: number): string {
    if (n % 2) {
      return 'odd';
    }
    return 'even';
  }
}
export function unused(): number {
  return 1;
}
new Checker().parity(two);
import { two } from './two.js';
`,
  'two.ts': 'export const two = 2;',
  // This does what a debugger does: it maps line 10 when the script appears, and maps the stop back.
  'debugger.cjs': `const session = new (require('node:inspector').Session)();
    const { TraceMap, generatedPositionFor, originalPositionFor, LEAST_UPPER_BOUND } =
      require(${JSON.stringify(require.resolve('@jridgewell/trace-mapping'))});
    let map;
    session.connect();
    session.on('Debugger.scriptParsed', ({ params: { url, scriptId, sourceMapURL } }) => {
      if (!url.endsWith('board.ts')) return;
      map = new TraceMap(Buffer.from(sourceMapURL.split(',')[1], 'base64').toString());
      const wanted = { source: map.sources[0], line: 10, column: 0, bias: LEAST_UPPER_BOUND };
      const { line, column } = generatedPositionFor(map, wanted);
      const location = { scriptId, lineNumber: line - 1, columnNumber: column };
      session.post('Debugger.setBreakpoint', { location });
    });
    session.on('Debugger.paused', ({ params: { callFrames: [{ location, callFrameId }] } }) => {
      const { source, line } =
        originalPositionFor(map, { line: location.lineNumber + 1, column: location.columnNumber });
      session.post('Debugger.evaluateOnCallFrame', { callFrameId, expression: 'n' }, (_, { result }) =>
        console.log(JSON.stringify([require('node:url').fileURLToPath(source), line, result.value])));
    });
    session.post('Debugger.enable');`,
};
const run = [bin, 'run', 'board.ts', '-M', 'none'];

/** Maps V8's report to the source as c8 does, and gives the lines that never ran. */
async function missedLines(folder: string) {
  const report = JSON.parse(readFileSync(join(folder, readdirSync(folder)[0]!), 'utf8'));
  const { url, functions } = report.result.find(({ url }) => url.endsWith('board.ts'));
  const { data, lineLengths } = report['source-map-cache'][url];
  const source = lineLengths.map((length) => `${'.'.repeat(length)}\n`).join('');
  const converter = v8ToIstanbul(fileURLToPath(url), 0, { source, sourceMap: { sourcemap: data } });
  await converter.load();
  converter.applyCoverage(functions);
  const counts = converter.toIstanbul()[fileURLToPath(url)]!.s;
  return Object.keys(counts).flatMap((index) => (counts[index] ? [] : [Number(index) + 1]));
}

describe('with a cold cache and a warm one,', () => {
  it('coverage maps to the lines of the source', async () => {
    const project = new Project(files);
    for (const name of ['cold', 'warm']) {
      const folder = (project.env.NODE_V8_COVERAGE = join(project.folder, name));
      await outputOf(project.node(...run));
      expect(await missedLines(folder)).toEqual([8, 9, 13, 14, 15]);
    }
  }, 60_000);

  it('a breakpoint stops at its line of the source', async () => {
    const project = new Project(files);
    const stop = async () =>
      JSON.parse((await outputOf(project.node('-r', './debugger.cjs', ...run))).split('\n')[0]!);
    const expected = [join(project.folder, 'board.ts'), 10, 2];
    expect([await stop(), await stop()]).toEqual([expected, expected]);
  }, 60_000);
});
