// Where things are on the canvas.

import { type Drawing, type Point, type Vertex, neighbours, nodeAt } from "./drawing";

export const NODE_RADIUS = 9;
const PARALLEL_GAP = 22;

export interface Box extends Point {
  readonly width: number;
  readonly height: number;
}

export const PAGE: Box = { x: 0, y: 0, width: 800, height: 420 };

export function distance(a: Point, b: Point): number {
  return Math.hypot(a.x - b.x, a.y - b.y);
}

export function shifted(from: Point, angle: number, length: number): Point {
  return { x: from.x + length * Math.cos(angle), y: from.y + length * Math.sin(angle) };
}

export function bearing(from: Point, to: Point): number {
  return Math.atan2(to.y - from.y, to.x - from.x);
}

/** An edge as a parabola whose middle is `bulge` to one side of the straight line. */
export class Curve {
  private readonly control: Point;

  constructor(
    readonly from: Point,
    readonly to: Point,
    readonly bulge: number,
  ) {
    const middle = { x: (from.x + to.x) / 2, y: (from.y + to.y) / 2 };
    this.control = shifted(middle, bearing(from, to) + Math.PI / 2, 2 * bulge);
  }

  readonly at = (t: number): Point => {
    const mix = (axis: "x" | "y"): number =>
      (1 - t) ** 2 * this.from[axis] + 2 * t * (1 - t) * this.control[axis] + t ** 2 * this.to[axis];
    return { x: mix("x"), y: mix("y") };
  };

  get path(): string {
    return `M${this.from.x} ${this.from.y}Q${this.control.x} ${this.control.y} ${this.to.x} ${this.to.y}`;
  }
}

/** A curve for each edge, with parallel edges fanned out. */
export function curves(drawing: Drawing): Curve[] {
  const pair = (a: number, b: number): string => `${Math.min(a, b)},${Math.max(a, b)}`;
  const totals = new Map<string, number>();
  const ranks = drawing.edges.map(([a, b]) => {
    const rank = totals.get(pair(a, b)) ?? 0;
    totals.set(pair(a, b), rank + 1);
    return rank;
  });
  return drawing.edges.map(([a, b], index) => {
    const offset = (ranks[index] ?? 0) - ((totals.get(pair(a, b)) ?? 1) - 1) / 2;
    return new Curve(nodeAt(drawing, a), nodeAt(drawing, b), Math.sign(b - a) * offset * PARALLEL_GAP);
  });
}

/** The node under a point, if any is within `reach`. */
export function nodeNear(drawing: Drawing, point: Point, reach: number): number | undefined {
  let nearest: number | undefined;
  drawing.nodes.forEach((node, index) => {
    if (distance(node, point) <= reach) [nearest, reach] = [index, distance(node, point)];
  });
  return nearest;
}

/** The direction from a node in which its label is farthest from its edges. */
export function openDirection(node: Point, others: readonly Point[]): number {
  const angles = others.map((other) => bearing(node, other)).sort((a, b) => a - b);
  let best = { gap: 0, angle: -Math.PI / 4 };
  angles.forEach((angle, index) => {
    const gap = (angles[index + 1] ?? (angles[0] ?? 0) + 2 * Math.PI) - angle;
    if (gap > best.gap) best = { gap, angle: angle + gap / 2 };
  });
  return best.angle;
}

/** Whether a node there is seen whole, but for the pixel by which `clamp` may round. */
export function contains(box: Box, point: Point): boolean {
  const [x, y] = [point.x - box.x, point.y - box.y];
  return Math.min(x, y, box.width - x, box.height - y) >= NODE_RADIUS - 1;
}

export function clamp(point: Point, box: Box): Point {
  const within = (value: number, start: number, length: number): number =>
    Math.round(Math.min(Math.max(value, start + NODE_RADIUS), start + length - NODE_RADIUS));
  return { x: within(point.x, box.x, box.width), y: within(point.y, box.y, box.height) };
}

/** The page, or a larger box that holds the whole drawing; it grows taller before it zooms out. */
export function viewOf(drawing: Drawing): Box {
  if (drawing.nodes.every((node) => contains(PAGE, node))) return PAGE;
  const extent = (axis: "x" | "y"): [number, number] => {
    const values = drawing.nodes.map((node) => node[axis]);
    const [low, high] = [Math.min(...values), Math.max(...values)];
    return [(low + high) / 2, high - low + 80];
  };
  const [[centreX, spanX], [centreY, spanY]] = [extent("x"), extent("y")];
  const width = Math.max(PAGE.width, spanX, spanY / 0.75);
  const height = Math.max((width * PAGE.height) / PAGE.width, spanY);
  return { x: centreX - width / 2, y: centreY - height / 2, width, height };
}

function side(a: Point, b: Point, c: Point): number {
  return Math.sign((b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x));
}

function cross(a: Point, b: Point, c: Point, d: Point): boolean {
  return side(a, b, c) * side(a, b, d) < 0 && side(c, d, a) * side(c, d, b) < 0;
}

function encloses(corners: readonly Point[], point: Point): boolean {
  const crossings = corners.filter((a, index) => {
    const b = corners[(index + 1) % corners.length] ?? a;
    const straddles = a.y > point.y !== b.y > point.y;
    return straddles && point.x < a.x + ((point.y - a.y) * (b.x - a.x)) / (b.y - a.y);
  });
  return crossings.length % 2 === 1;
}

/** The cycles of four internal nodes that are drawn as a face: untwisted, with no node inside. */
export function squareFaces(drawing: Drawing): number[][] {
  const internal = (index: number): boolean => !nodeAt(drawing, index).external;
  const around = neighbours(drawing).map((list) => [...new Set(list)].filter(internal));
  const faces: number[][] = [];
  around.forEach((list, a) => {
    const later = internal(a) ? list.filter((node) => node > a) : [];
    for (const b of later) {
      for (const d of later.filter((node) => node > b)) {
        for (const c of around[b]?.filter((node) => node > a && around[d]?.includes(node)) ?? []) {
          if (isFace(drawing, [a, b, c, d])) faces.push([a, b, c, d]);
        }
      }
    }
  });
  return faces;
}

function isFace(drawing: Drawing, cycle: [number, number, number, number]): boolean {
  const [a, b, c, d] = cycle.map((index) => nodeAt(drawing, index)) as [Vertex, Vertex, Vertex, Vertex];
  if (cross(a, b, c, d) || cross(b, c, d, a)) return false;
  return drawing.nodes.every((node, index) => cycle.includes(index) || !encloses([a, b, c, d], node));
}
