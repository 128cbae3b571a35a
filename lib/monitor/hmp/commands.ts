import { formatMemoryMap } from '../../hardware/memory/map/mtree';
import { removeObject } from '../../object/create/user-objects';
import { resolvePath } from '../../object/system/resolve-path';
import type { Emulator } from '../control/emulator';
import { migrate } from '../control/migration';
import { loadNamed, saveNamed, snapshotsOf } from '../control/named-snapshots';
import { deviceAdd, deviceDel, objectAdd, qomGet, qomList, qomSet } from '../control/operations';
import type { Arguments, Form } from '../control/operations';
import { parseOptions } from '../control/option-syntax';
import { runStateOf } from '../control/run-state';
import { formatDeviceHelp, formatObjectHelp } from '../control/type-help';
import { parseJson } from '../json/parser';
import { printJson } from '../json/printer';
import { isJsonObject } from '../json/value';
import type { HmpArguments } from './arguments';
import { formatBusTree } from './bus-tree';
import { formatQomTree } from './composition-tree';
import { readCpus } from './cpu-registers';
import { readDump } from './memory-dump';
import { formatRegisters } from './register-table';
import { defaultTag, formatMigration, formatSnapshots } from './snapshot-text';

/** The sorts of argument that the Tab key can complete. */
export type Completable =
  | 'path'
  | 'property'
  | 'value'
  | 'device'
  | 'object'
  | 'device-options'
  | 'object-options'
  | 'snapshot';

/** Runs a command whose arguments have been read, and returns its lines of output, if any. */
type Action = (emulator: Emulator) => readonly string[] | void;

export interface HmpCommand {
  /** One word, or `info` and another. */
  readonly name: string;
  readonly alias?: string;
  readonly parameters?: string;
  readonly summary: string;
  /** What each argument is, in order, for the Tab key. */
  readonly completes?: readonly Completable[];
  /** Reads the arguments but does not act yet, so that a line with a mistake changes nothing. */
  read(line: HmpArguments, emulator: Emulator): Action;
}

/** To add a command, add an entry here. `help` lists them in this order. */
const COMMANDS: readonly HmpCommand[] = [
  { name: 'cont', alias: 'c', summary: 'run the machine', read: () => (vm) => vm.resume() },
  {
    name: 'delvm',
    parameters: 'tag',
    summary: 'forget a snapshot',
    completes: ['snapshot'],
    read(line) {
      const tag = line.word();
      return ({ system }) => void snapshotsOf(system).delete(tag);
    },
  },
  {
    name: 'device_add',
    parameters: 'driver[,prop=value][,...]',
    summary: 'add a device, as -device does',
    completes: ['device-options'],
    read: (line) =>
      addAction(line.optionalWord() ?? '', 'driver', formatDeviceHelp, ({ machine }, args, form) =>
        deviceAdd(machine, args, form),
      ),
  },
  {
    name: 'device_del',
    parameters: 'device',
    summary: 'remove the device with this id or path',
    completes: ['device'],
    read(line) {
      const id = line.word();
      return ({ machine }) => deviceDel(machine, id);
    },
  },
  {
    name: 'help',
    alias: '?',
    parameters: '[cmd]',
    summary: 'describe the commands, or one of them',
    read(line) {
      const topic = line.isEmpty ? [] : line.rest().split(/\s+/);
      return () => formatHelp(topic);
    },
  },
  {
    name: 'info',
    parameters: '[subcommand]',
    summary: 'show part of the machine; alone, list the parts',
    read: () => () => formatHelp(['info']),
  },
  {
    name: 'info device-registers',
    parameters: 'path',
    summary: "show a device's registers and their fields",
    completes: ['path'],
    read(line) {
      const path = line.word();
      return ({ system }) => formatRegisters(system, path);
    },
  },
  {
    name: 'info migrate',
    summary: 'show how the last migration ended',
    read: () => (vm) => formatMigration(vm.system),
  },
  {
    name: 'info mtree',
    summary: 'show the memory map',
    read: () => (vm) => formatMemoryMap(vm.system),
  },
  {
    name: 'info qom-tree',
    parameters: '[path]',
    summary: 'show the composition tree',
    completes: ['path'],
    read(line) {
      const path = line.optionalWord() ?? '/machine';
      return ({ system }) => formatQomTree(resolvePath(system, path));
    },
  },
  {
    name: 'info qtree',
    summary: 'show the buses and their devices',
    read: () => (vm) => formatBusTree(vm.system),
  },
  {
    name: 'info registers',
    parameters: '[-a|cpu]',
    summary: "show the CPU's registers",
    read: readCpus,
  },
  {
    name: 'info snapshots',
    summary: 'list the snapshots',
    read: () => (vm) => formatSnapshots(vm.system),
  },
  {
    name: 'info status',
    summary: 'show whether the machine is running',
    read: () => (vm) => [`VM status: ${describeStatus(vm)}`],
  },
  {
    name: 'loadvm',
    parameters: 'tag',
    summary: 'go back to a snapshot',
    completes: ['snapshot'],
    read(line) {
      const tag = line.word();
      return (vm) => loadNamed(vm, tag);
    },
  },
  {
    name: 'migrate',
    parameters: '[-d] file:path',
    summary: 'write the machine to a file, and stop it',
    read(line) {
      line.flag('-d');
      const uri = line.word();
      return (vm) => migrate(vm, uri);
    },
  },
  {
    name: 'object_add',
    parameters: '[qom-type=]type,id=str[,prop=value][,...]',
    summary: 'add an object, as -object does',
    completes: ['object-options'],
    read: (line) =>
      addAction(line.rest(), 'qom-type', formatObjectHelp, ({ system }, args, form) =>
        objectAdd(system, args, form),
      ),
  },
  {
    name: 'object_del',
    parameters: 'id',
    summary: 'remove an object',
    completes: ['object'],
    read(line) {
      const id = line.word();
      return ({ system }) => removeObject(system, id);
    },
  },
  {
    name: 'qom-get',
    parameters: 'path property',
    summary: 'show a property as JSON',
    completes: ['path', 'property'],
    read(line) {
      const [path, name] = [line.word(), line.word()];
      return ({ system }) => printJson(qomGet(system, path, name), 4).split('\n');
    },
  },
  {
    name: 'qom-list',
    parameters: 'path',
    summary: "list an object's properties",
    completes: ['path'],
    read(line) {
      const path = line.optionalWord();
      if (path === undefined) return () => ['/'];
      return ({ system }) => qomList(system, path).map(({ name, type }) => `${name} (${type})`);
    },
  },
  {
    name: 'qom-set',
    parameters: '[-j] path property value',
    summary: 'set a property; with -j, the value is JSON',
    completes: ['path', 'property', 'value'],
    read(line) {
      const [isJson, path, name, text] = [line.flag('-j'), line.word(), line.word(), line.rest()];
      return ({ system }) =>
        qomSet(system, path, name, isJson ? parseJson(text) : text, isJson ? 'json' : 'text');
    },
  },
  { name: 'quit', alias: 'q', summary: 'end the emulator', read: () => (vm) => vm.quit() },
  {
    name: 'savevm',
    parameters: '[tag]',
    summary: 'keep a snapshot in memory, in place of any with this tag',
    completes: ['snapshot'],
    read(line) {
      const tag = line.optionalWord() || defaultTag();
      return (vm) => saveNamed(vm, tag);
    },
  },
  { name: 'stop', alias: 's', summary: 'pause the machine', read: () => (vm) => vm.stop() },
  { name: 'system_reset', summary: 'reset the machine', read: () => (vm) => vm.reset() },
  {
    name: 'x',
    parameters: '/fmt addr',
    summary: "dump memory from 'addr'; fmt is a count, one of xduoc and one of bhwg",
    read: (line, vm) => readDump(line, vm, 8),
  },
  {
    name: 'xp',
    parameters: '/fmt addr',
    summary: 'dump memory as x does, with 64-bit physical addresses',
    read: (line, vm) => readDump(line, vm, 16),
  },
];

export function findCommand(name: string): HmpCommand | undefined {
  return COMMANDS.find((command) => command.name === name || command.alias === name);
}

/** The commands one word longer than `words`: for `['info']`, `info mtree` and its like. */
export function commandsUnder(words: readonly string[]): HmpCommand[] {
  const prefix = words.join(' ');
  return COMMANDS.filter(({ name }) => name.split(' ').slice(0, -1).join(' ') === prefix);
}

export function formatUnknown(name: string): string[] {
  return [`unknown command: '${name}'`];
}

function formatHelp(topic: readonly string[]): string[] {
  const group = commandsUnder(topic);
  const command = findCommand(topic.join(' '));
  if (group.length > 0) return group.map(formatUsage);
  return command ? [formatUsage(command)] : formatUnknown(topic.join(' '));
}

function formatUsage({ name, alias, parameters = '', summary }: HmpCommand): string {
  return `${alias ? `${name}|${alias}` : name} ${parameters} -- ${summary}`;
}

function describeStatus(emulator: Emulator): string {
  const status = runStateOf(emulator);
  return status === 'running' || status === 'paused' ? status : `paused (${status})`;
}

/** The action of `device_add` or `object_add`, whose text is JSON, `type,key=value` or `help`. */
function addAction(
  text: string,
  typeKey: string,
  formatTypeHelp: (type?: string) => string[],
  add: (emulator: Emulator, args: Arguments, form: Form) => unknown,
): Action {
  return (emulator) => {
    const json = text.startsWith('{') ? parseJson(text) : undefined;
    if (isJsonObject(json)) return void add(emulator, json, 'json');
    const { values, help, warnings } = parseOptions(text, typeKey);
    if (help) return formatTypeHelp(values[typeKey]);
    add(emulator, values, 'text');
    return warnings.map((warning) => `warning: ${warning}`);
  };
}
