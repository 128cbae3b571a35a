import type { Manifest, ManifestType } from '../manifest/format';
import { mermaidLabel } from './escape';

/** Few enough to read, and far below Mermaid's limits of 500 edges and 50,000 characters. */
const EDGES_PER_DIAGRAM = 24;
const LONGEST_LABEL = 48;

interface Edge {
  readonly from: string;
  readonly to: string;
  readonly isDotted: boolean;
  readonly label?: string;
}

/** Diagrams from each type to its subtypes, and from each interface to its implementers. */
export function inheritanceDiagrams({ types }: Manifest): string[] {
  const interfacesOf = new Map(types.map(({ name, interfaces }) => [name, interfaces]));
  const edges = types.flatMap(({ name, parent, interfaces }): Edge[] => {
    const inherited = interfacesOf.get(parent ?? '') ?? [];
    const own = interfaces.filter((entry) => !inherited.includes(entry));
    return [
      ...(parent === null ? [] : [{ from: parent, to: name, isDotted: false }]),
      ...own.map((from) => ({ from, to: name, isDotted: true })),
    ];
  });
  return diagrams(edges);
}

/** Diagrams that lead from each type to the children and links that it declares. */
export function compositionDiagrams({ types }: Manifest): string[] {
  return diagrams(types.flatMap(relationsOf));
}

/** An edge for each child and link that a type declares. An array of children is one edge. */
function relationsOf(type: ManifestType): Edge[] {
  const edges = new Map<string, Edge>();
  for (const { name, role, target, declaredBy } of type.properties) {
    if (target === undefined || role === 'alias' || declaredBy !== type.name) continue;
    const label = name.replace(/\[\d+\]$/, '[*]');
    edges.set(`${target}/${label}`, {
      from: type.name,
      to: target,
      isDotted: role === 'link',
      label,
    });
  }
  return [...edges.values()];
}

/** Splits edges among small diagrams, keeping those from one type together where they fit. */
function diagrams(edges: readonly Edge[]): string[] {
  const families = new Map<string, Edge[]>();
  for (const edge of edges) {
    if (!families.has(edge.from)) families.set(edge.from, []);
    families.get(edge.from)!.push(edge);
  }
  const pages: Edge[][] = [];
  for (const family of families.values()) {
    const last = pages.at(-1);
    if (last && last.length + family.length <= EDGES_PER_DIAGRAM) last.push(...family);
    else while (family.length > 0) pages.push(family.splice(0, EDGES_PER_DIAGRAM));
  }
  return pages.map(diagram);
}

/** Nodes have made-up ids, since a type may be named like a keyword, such as `end`. */
function diagram(edges: readonly Edge[]): string {
  const names = [...new Set(edges.flatMap(({ from, to }) => [from, to]))];
  const arrows = edges.map(({ from, to, isDotted, label }) => {
    const arrow = (isDotted ? '-.->' : '-->') + (label ? `|${shortLabel(label)}|` : '');
    return `  t${names.indexOf(from)} ${arrow} t${names.indexOf(to)}`;
  });
  const nodes = names.map((name, index) => `  t${index}[${shortLabel(name)}]`);
  return ['```mermaid', 'flowchart LR', ...nodes, ...arrows, '```'].join('\n');
}

function shortLabel(text: string): string {
  const shown = text.length > LONGEST_LABEL ? `${text.slice(0, LONGEST_LABEL)}...` : text;
  // Mermaid takes `direction LR` for a statement even inside quotes, so the space is escaped.
  return mermaidLabel(shown).replace(/(?<=direction) /g, '#32;');
}
