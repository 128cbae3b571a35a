const HEADINGS = ['Row', 'Ours', 'Peer', '', 'Ratio', 'Target', 'Holds'];
const RIGHT_ALIGNED = new Set(['Ours', 'Peer', 'Ratio', 'Target']);

const figure = new Intl.NumberFormat('en', { maximumSignificantDigits: 3 }).format;

function cellsOf({ row, ours, peer, peerName, unit = 'ns', atMost, atLeast }) {
  const amount = (value) => (value === undefined ? 'missing' : `${figure(value)} ${unit}`);
  const hasPeer = peerName !== undefined;
  const score = hasPeer ? ours / peer : ours;
  const known = Number.isFinite(score);
  const limit = atMost ?? atLeast;
  const holds = atMost === undefined ? score >= atLeast : score <= atMost;
  const bound = `${atMost === undefined ? '≥' : '≤'} ${hasPeer ? limit : amount(limit)}`;
  return [
    row,
    amount(ours),
    hasPeer ? amount(peer) : '',
    peerName ?? '',
    hasPeer && known ? score.toFixed(2) : '',
    limit === undefined ? '' : bound,
    limit === undefined || !known ? '' : holds ? 'yes' : 'NO',
  ];
}

/** Lays out the rows that suites report. */
export function formatTable(rows) {
  const lines = [HEADINGS, ...rows.map(cellsOf)];
  const widths = HEADINGS.map((_, at) => Math.max(...lines.map((cells) => cells[at].length)));
  const pad = (cell, at) =>
    RIGHT_ALIGNED.has(HEADINGS[at]) ? cell.padStart(widths[at]) : cell.padEnd(widths[at]);
  return lines.map((cells) => cells.map(pad).join('  ').trimEnd()).join('\n');
}
