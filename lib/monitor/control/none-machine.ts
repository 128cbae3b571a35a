import { Machine } from '../../hardware/machine/machine';
import { registerBuiltIn } from '../../type/registry/register';

/** The machine `none`, which clients start to ask what types and machines there are. */
class NoneMachine extends Machine {}

registerBuiltIn({ name: 'none-machine', class: NoneMachine, description: 'empty machine' });
