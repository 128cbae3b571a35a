import { Project } from './project';

const project = new Project({
  'board.ts': `
import { Machine, SysBusDevice, child, create, qomType, register, registerSpaceOf, resetPhase } from 'typeqom';

@qomType('latch')
class Latch extends SysBusDevice {
  @register(0) data = 0;
  @resetPhase('exit') protected poke() { registerSpaceOf(this).write(0, 5); }
}

@qomType('latch-machine')
export class Board extends Machine {
  @child() readonly left = create(Latch);
  @child() readonly right = create(Latch);
}`,
});

describe('-trace registers', () => {
  it.each([
    ['registers', ['left', 'right']],
    ['registers,device=right', ['right']],
    ['registers,device=/machine/l*', ['left']],
    ['registers,device=latch -trace reg*,device=left', ['left', 'right']],
  ])('prints each access of the chosen devices once: %s', async (args, names) => {
    const { stdout } = await project.typeqom('run', 'board.ts', '-trace', ...args.split(' '));
    expect(stdout.match(/^0.*/gm).sort()).toEqual(
      names.map((name) => `0.000000000 /machine/${name} write data = 0x00000005`),
    );
  });

  it('warns of a device that is not there', async () => {
    const { stderr } = await project.typeqom('run', 'board.ts', '-trace', 'registers,device=lfet');
    expect(stderr).toContain('device=lfet matches no device yet');
  });
});
