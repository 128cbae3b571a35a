/// <reference types="node" preserve="true" />
import './index';

export { Emulator } from './lib/monitor/control/emulator';
export type {
  EmulatorEvent,
  EmulatorOptions,
  EmulatorStatus,
} from './lib/monitor/control/emulator';
export { serveQtest, type QtestOptions } from './lib/monitor/qtest/server';
export { serveGdb } from './lib/monitor/gdb/server';
export { runHmp } from './lib/monitor/hmp/run-line';
export { serveHmp } from './lib/monitor/hmp/server';
export {
  openTransport,
  type Endpoint,
  type Transport,
} from './lib/monitor/transport/open-transport';
export { serveQmp, type QmpOptions } from './lib/monitor/qmp/server';
export type { QmpCommand } from './lib/monitor/qmp/handler';
export { addQmpEvent, type QmpEvent } from './lib/monitor/control/declared-events';
export { addQmpCommand } from './lib/monitor/qmp/commands';
