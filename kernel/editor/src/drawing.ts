// A drawing and the edits to it. Drawings are never changed in place, so they can be shared.

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Kind {
  readonly white: boolean;
  readonly external: boolean;
}

export type Vertex = Point & Kind;

/** The positions in `nodes` of an edge's two ends. */
export type Edge = readonly [number, number];

export interface Drawing {
  readonly nodes: readonly Vertex[];
  readonly edges: readonly Edge[];
}

export const EMPTY: Drawing = { nodes: [], edges: [] };

export function nodeAt(drawing: Drawing, index: number): Vertex {
  const node = drawing.nodes[index];
  if (!node) throw new RangeError(`the drawing has no node ${index}`);
  return node;
}

/** Equal for two drawings that differ only in where their nodes are. */
export function shapeOf(drawing: Drawing): string {
  const kinds = drawing.nodes.map((node) => Number(node.white) + 2 * Number(node.external));
  return `${kinds.join("")}:${drawing.edges.join(";")}`;
}

export function isSame(a: Drawing, b: Drawing): boolean {
  const places = (drawing: Drawing): string => drawing.nodes.map(({ x, y }) => `${x},${y}`).join(";");
  return shapeOf(a) === shapeOf(b) && places(a) === places(b);
}

export function addNode(drawing: Drawing, at: Point, kind: Kind): Drawing {
  const node = { x: Math.round(at.x), y: Math.round(at.y), white: kind.white, external: kind.external };
  return { ...drawing, nodes: [...drawing.nodes, node] };
}

export function changeNode(drawing: Drawing, index: number, change: Partial<Vertex>): Drawing {
  const nodes = drawing.nodes.map((node, i) => (i === index ? { ...node, ...change } : node));
  return { ...drawing, nodes };
}

export function removeNode(drawing: Drawing, index: number): Drawing {
  const renumber = (node: number): number => (node > index ? node - 1 : node);
  return {
    nodes: drawing.nodes.filter((_, i) => i !== index),
    edges: drawing.edges.filter((edge) => !edge.includes(index)).map(([a, b]) => [renumber(a), renumber(b)]),
  };
}

export function removeEdge(drawing: Drawing, index: number): Drawing {
  return { ...drawing, edges: drawing.edges.filter((_, i) => i !== index) };
}

/**
 * Adds an edge. An end that is a point becomes a new node, coloured to keep the graph bipartite;
 * `next` gives the colour where that is free, and says whether the first new node is external.
 */
export function connect(drawing: Drawing, from: number | Point, to: number | Point, next: Kind): Drawing {
  let result = drawing;
  let external = next.external;
  const place = (end: number | Point, other: number | Point): number => {
    if (typeof end === "number") return end;
    const neighbour = typeof other === "number" ? nodeAt(result, other) : undefined;
    const white = neighbour ? !neighbour.white : next.white;
    result = addNode(result, end, { white, external: external && !neighbour?.external });
    external = false;
    return result.nodes.length - 1;
  };
  const a = place(from, to);
  const b = place(to, a);
  return { ...result, edges: [...result.edges, [a, b]] };
}

/** How many nodes an edge needs on it before it can belong to a diagram. */
export function nodesMissing(drawing: Drawing, [a, b]: Edge): number {
  const [first, second] = [nodeAt(drawing, a), nodeAt(drawing, b)];
  if (first.white === second.white) return 1;
  return first.external && second.external ? 2 : 0;
}

/** Puts the missing nodes on an edge, which `along` traces from 0 to 1. */
export function mendEdge(drawing: Drawing, edge: Edge, along: (t: number) => Point): Drawing {
  const count = nodesMissing(drawing, edge);
  let result = removeEdge(drawing, drawing.edges.indexOf(edge));
  let last = edge[0];
  for (let step = 1; step <= count; step++) {
    result = connect(result, last, along(step / (count + 1)), { white: true, external: false });
    last = result.nodes.length - 1;
  }
  return { ...result, edges: [...result.edges, [last, edge[1]]] };
}

export function neighbours(drawing: Drawing): number[][] {
  const lists = drawing.nodes.map((): number[] => []);
  for (const [a, b] of drawing.edges) {
    lists[a]?.push(b);
    lists[b]?.push(a);
  }
  return lists;
}

/** The external nodes that have more than one edge. */
export function overloadedNodes(drawing: Drawing): number[] {
  return neighbours(drawing).flatMap((list, index) =>
    list.length > 1 && nodeAt(drawing, index).external ? [index] : [],
  );
}

export function isDiagram(drawing: Drawing): boolean {
  const sound = drawing.edges.every((edge) => nodesMissing(drawing, edge) === 0);
  return sound && overloadedNodes(drawing).length === 0;
}
