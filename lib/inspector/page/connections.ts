import type { Connection, ConnectionKind } from '../model';
import { frequency } from './format';

export const KIND_NAMES: Readonly<Record<ConnectionKind, string>> = {
  irq: 'line',
  clock: 'clock',
  bus: 'bus',
  link: 'link',
  sysbus: 'system bus',
};

/** What a connection carries now. */
export function signalOn({ hz, level, inverted }: Connection): string {
  if (hz !== undefined) return frequency(hz);
  if (level === undefined) return '';
  return `${level ? 'high' : 'low'}${inverted ? ', inverted' : ''}`;
}

/** A few words for an arrow in the diagram. */
export function captionOf({ kind, from, to, hz, inverted }: Connection): string {
  if (hz !== undefined) return [to.port, frequency(hz)].filter(Boolean).join(' ');
  if (kind !== 'irq') return from.port;
  const brief = (port: string): string => port.replace(/^(unnamed-gpio|sysbus)-/, '');
  return `${inverted ? '¬' : ''}${brief(from.port)} → ${brief(to.port)}`;
}
