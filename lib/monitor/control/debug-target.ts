import { processorsOf } from '../../hardware/processor/add-processor';
import type { ProcessorDebug } from '../../hardware/processor/debug';
import type { System } from '../../object/system/system';

/** The processor that GDB and the monitor look at: the first that can be debugged. */
export function debugTargetOf(system: System): ProcessorDebug | undefined {
  return processorsOf(system).find(({ debug }) => debug)?.debug;
}
