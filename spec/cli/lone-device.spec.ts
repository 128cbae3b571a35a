import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Project, outputOf } from './project';
import { start } from './running';

const project = new Project({
  'timer.ts': `
import { qomType } from 'typeqom';
import { CmsdkTimer } from 'typeqom/devices';
@qomType('my-timer') class MyTimer extends CmsdkTimer {}`,
  'store.ts': `
import { setTimeout } from 'node:timers/promises';
import { SysBusDevice, onQuit, qomType, register } from 'typeqom';
@qomType('store') class Store extends SysBusDevice {
  @register(0) word = 7;
  protected override realize(): void {
    onQuit(this, () => setTimeout(20).then(() => console.log('saved', this.word)));
  }
}`,
});
const typeqom = (args: string) => project.typeqom(...args.split(' '));

describe('a device without a board', () => {
  it('is mapped, clocked and reachable over qtest', async () => {
    const { stdio } = start(project, 'timer.ts -M base=0x4000 -accel qtest -qtest stdio');
    await stdio.qtest('irq_intercept_out_named /machine/peripheral/device sysbus-irq');
    for (const request of ['writel 0x4008 10', 'writel 0x4000 9', 'clock_step 4000']) {
      await stdio.qtest(request);
    }
    expect(await stdio.qtest('readl 0x4004')).toBe('OK 0x0000000000000006');
    expect(await stdio.qtest('clock_step 6000')).toBe('IRQ raise 0');
  });

  it('follows the one before it in memory', async () => {
    const args = 'run timer.ts store.ts -M none -device store -device cmsdk-apb-timer --memory-map';
    const map = await outputOf(typeqom(args));
    expect(map).toMatch(/0{16}-0+3 .*store\n +0+1000-0+1fff .*cmsdk-apb-timer\n/);
    expect(map).toMatch(/saved 7\n$/);
  });

  it('must be chosen if there are several', async () => {
    const { status, stderr } = await typeqom('run timer.ts store.ts');
    expect(status).toBe(1);
    expect(stderr).toContain('--device: my-timer, store.');
  });

  it('can be inspected', async () => {
    expect(await outputOf(typeqom('inspect store.ts --out store.html'))).toContain('saved 7');
    expect(readFileSync(join(project.folder, 'store.html'), 'utf8')).toContain('store');
  });
});

describe('a device flushes before the process ends', () => {
  it.each([
    ['SIGTERM', (child) => child.kill('SIGTERM')],
    ['SIGINT', (child) => child.kill('SIGINT')],
    ['the end of input', (child) => child.stdin.end()],
    ['a closed output', (child) => (child.stdout.destroy(), child.stdin.write('readl 0\n'))],
  ])('at %s', async (_, end) => {
    const { child, stdio, stderr, status } = start(project, 'store.ts -qtest stdio');
    await stdio.qtest('writel 0 42');
    end(child);
    expect([await status, stderr.text]).toEqual([0, 'saved 42\n']);
  });
});
