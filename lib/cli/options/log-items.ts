import { printWarning } from '../output/report';
import { checkAmong, eachUse } from './values';

/** The items of `-d`. Each is QEMU's name for a trace event. To add one, add a row. */
const LOG_ITEMS: readonly { name: string; event: string; summary: string }[] = [
  { name: 'guest_errors', event: 'guest-error', summary: 'log what the guest does wrong' },
  { name: 'unimp', event: 'unimplemented', summary: 'log uses of features that the model lacks' },
  { name: 'int', event: 'exceptions', summary: "log a CPU's interrupts, exceptions and faults" },
];

/** QEMU's other items get only a warning, so that its scripts still run. */
const ABSENT_ITEMS = `out_asm in_asm op op_opt op_ind exec cpu fpu mmu pcall cpu_reset page
  nochain plugin strace tid`.split(/\s+/);

const TRACE_PREFIX = 'trace:';

/** What the `-d` options ask for. */
export interface LogRequest {
  /** Values for `-trace` that log the same. */
  readonly traces: readonly string[];
  readonly help: boolean;
}

/** Reads the `-d` options, which add up. QEMU: `qemu_str_to_log_mask`. */
export function readLogItems(texts: readonly string[] | undefined): LogRequest {
  let help = false;
  const traces = eachUse('-d', texts, (text) =>
    text.split(',').flatMap((name) => {
      if (name !== 'help' && name !== '?') return tracesOf(name);
      help = true;
      return [];
    }),
  );
  return { traces: traces.flat(), help };
}

/** QEMU: `qemu_print_log_usage`. */
export function formatLogHelp(): string[] {
  const rows = [
    ...LOG_ITEMS,
    { name: 'all', summary: 'log each of the above' },
    { name: `${TRACE_PREFIX}PATTERN`, summary: 'log trace events; trace:help lists them' },
  ];
  const lines = rows.map(({ name, summary }) => `${name.padEnd(15)} ${summary}`);
  return ['Log items (comma separated):', ...lines];
}

function tracesOf(name: string): string[] {
  if (name.startsWith(TRACE_PREFIX)) return [name.slice(TRACE_PREFIX.length)];
  const items = LOG_ITEMS.filter((item) => item.name === name || name === 'all');
  if (items.length > 0) return items.map(({ event }) => event);
  const names = LOG_ITEMS.map((item) => item.name);
  if (!ABSENT_ITEMS.includes(name)) checkAmong('log item', name, names);
  printWarning(`-d ${name} logs nothing in TypeQOM. The items are: ${names.join(', ')}.`);
  return [];
}
