import type { Connection, ConnectionKind } from '../../model';
import { frequency } from '../widgets/format';

export const KIND_NAMES: Readonly<Record<ConnectionKind, string>> = {
  irq: 'line',
  clock: 'clock',
  bus: 'bus',
  link: 'link',
  sysbus: 'system bus',
};

/** Describes what a connection carries: a clock's frequency, or a line's level. */
export function signalOn({ hz, level, inverted }: Connection): string {
  if (hz !== undefined) return frequency(hz);
  if (level === undefined) return '';
  return `${level ? 'high' : 'low'}${inverted ? ', inverted' : ''}`;
}

/** Labels the arrow that stands for these connections, as in `irq[0,1] → in[8,9]`. */
export function captionOf(connections: readonly Connection[]): string {
  const { kind, hz, inverted } = connections[0]!;
  if (connections.length > 3) return `${connections.length} × ${KIND_NAMES[kind]}`;
  const ports = (end: 'from' | 'to'): string =>
    [...new Set(connections.map((each) => each[end].port.replace(/^(unnamed-gpio|sysbus)-/, '')))]
      .join(', ')
      .replace(/(?<=([^ ]+)\[\d+)\], \1\[/g, ',');
  if (kind === 'irq') {
    return `${inverted && connections.length === 1 ? '¬' : ''}${ports('from')} → ${ports('to')}`;
  }
  if (kind !== 'clock') return ports('from');
  const isOneRate = connections.every((each) => each.hz === hz);
  return `${ports('to')} ${isOneRate ? frequency(hz!) : ''}`.trim();
}
