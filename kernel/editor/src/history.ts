// Undo and redo. The kernel holds the history through a reload, so a step is only what changed.

import type { Drawing, Edge, Vertex } from "./drawing";

/** The oldest steps go when a list's JSON is longer than this. */
const LONGEST = 200_000;

/** Where to cut, how many items, and what to put there. */
type Splice<T> = readonly [number, number, readonly T[]];
type Step = readonly [Splice<Vertex>, Splice<Edge>];

export interface History {
  readonly past: readonly Step[];
  readonly future: readonly Step[];
}

export interface Moment {
  readonly drawing: Drawing;
  readonly history: History;
}

function splice<T>(from: readonly T[], to: readonly T[]): Splice<T> {
  const same = (index: number): boolean => JSON.stringify(from.at(index)) === JSON.stringify(to.at(index));
  const shared = Math.min(from.length, to.length);
  let [before, after] = [0, 0];
  while (before < shared && same(before)) before++;
  while (before + after < shared && same(-1 - after)) after++;
  return [before, from.length - before - after, to.slice(before, to.length - after)];
}

function spliced<T>(items: readonly T[], [start, count, others]: Splice<T>): T[] {
  return [...items.slice(0, start), ...others, ...items.slice(start + count)];
}

function withStep(steps: readonly Step[], from: Drawing, to: Drawing): Step[] {
  const all: Step[] = [...steps, [splice(from.nodes, to.nodes), splice(from.edges, to.edges)]];
  while (all.length > 1 && JSON.stringify(all).length > LONGEST) all.shift();
  return all;
}

export function edited(now: Moment, drawing: Drawing): Moment {
  return { drawing, history: { past: withStep(now.history.past, drawing, now.drawing), future: [] } };
}

/** One step into the past or the future, if there is one. */
export function travelled(now: Moment, way: keyof History): Moment | undefined {
  const step = now.history[way].at(-1);
  if (!step) return undefined;
  const drawing = { nodes: spliced(now.drawing.nodes, step[0]), edges: spliced(now.drawing.edges, step[1]) };
  const onward = now.history[way].slice(0, -1);
  const back = withStep(now.history[way === "past" ? "future" : "past"], drawing, now.drawing);
  return {
    drawing,
    history: way === "past" ? { past: onward, future: back } : { past: back, future: onward },
  };
}
