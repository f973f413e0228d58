// Drawings as code, and the calls of drawGraph in a cell. The kernel's side of the format is `to_code`.

import type { Drawing, Edge, Vertex } from "./drawing";

const HEAD = "drawGraph";

/** `edgeNames` is code already. */
export function codeOf(drawing: Drawing, edgeNames: string | null = null, name = ""): string {
  const list = (items: readonly (string | number)[]): string => `{${items.join(", ")}}`;
  const nodes = drawing.nodes.map(({ x, y, white, external }) =>
    list([`"${external ? "external " : ""}${white ? "white" : "black"}"`, x, y]),
  );
  const edges = drawing.edges.map(([a, b]) => list([a + 1, b + 1]));
  const names = edgeNames === null ? "" : `, "Names" -> ${edgeNames}`;
  const stored = `<|"Version" -> 1, "Nodes" -> ${list(nodes)}, "Edges" -> ${list(edges)}${names}|>`;
  return `${HEAD}[${stored}${name && `, ${JSON.stringify(name)}`}]`;
}

/** The drawing of code that an editor wrote. Files hold such code, so it may be anything. */
export function drawingIn(code: string): Drawing | undefined {
  const fields = /^drawGraph\[<\|"Version" -> 1, "Nodes" -> \{(.*?)\}, "Edges" -> \{([\d{}, ]*)\}/.exec(code);
  if (!fields) return undefined;
  const [, nodeList = "", edgeList = ""] = fields;
  const nodes = [...nodeList.matchAll(/\{"(external )?(white|black)", (-?\d{1,6}), (-?\d{1,6})\}/g)].map(
    ([, external, colour, x, y]): Vertex => ({
      x: Number(x),
      y: Number(y),
      white: colour === "white",
      external: external !== undefined,
    }),
  );
  const edges = [...edgeList.matchAll(/\{(\d+), (\d+)\}/g)].map(([, a, b]): Edge => [
    Number(a) - 1,
    Number(b) - 1,
  ]);
  const drawing = { nodes, edges };
  const isSound = edges.every(([a, b]) => a !== b && a in nodes && b in nodes);
  return isSound && code.startsWith(codeOf(drawing).slice(0, -"|>]".length)) ? drawing : undefined;
}

/** A stretch of a cell's source, and the text to put there. */
export interface Rewrite {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

export interface Call {
  readonly start: number;
  readonly end: number;
  /** Where each argument starts. */
  readonly args: readonly number[];
}

/** The source with its comments blank, and nothing but quotes in its strings. */
function masked(source: string): string {
  const piece = /\(\*|\*\)|"(?:[^"\\]|\\.)*"|./sy;
  let [result, depth] = ["", 0];
  for (let match; (match = piece.exec(source));) {
    let [text] = match;
    if (depth > 0 && text.startsWith('"')) [text, piece.lastIndex] = ['"', match.index + 1];
    if (text === "(*") depth++;
    result += depth > 0 ? " ".repeat(text.length) : text.startsWith('"') ? '"'.repeat(text.length) : text;
    if (text === "*)" && depth > 0) depth--;
  }
  return result;
}

/**
 * The calls of drawGraph in a cell, in order. There are none unless each is a statement of its own,
 * since only then does each open exactly one editor.
 */
export function callsIn(source: string): Call[] {
  const text = masked(source);
  const calls: Call[] = [];
  let depth = 0;
  let open: { start: number; args: number[] } | undefined;
  for (const { 0: token, index } of text.matchAll(/[\p{L}$][\p{L}\d$]*|<\||\|>|[[\]{}(),]/gu)) {
    if (token === HEAD) {
      const startsStatement = /(^|;|[\p{L}\d$"\]})][ \t\r]*\n)\s*$/u.test(text.slice(0, index));
      if (depth > 0 || !startsStatement || text[index + HEAD.length] !== "[") return [];
      open = { start: index, args: [index + HEAD.length + 1] };
    } else if (["[", "{", "(", "<|"].includes(token)) {
      depth++;
    } else if (token === "," && depth === 1) {
      open?.args.push(index + 1);
    } else if (["]", "}", ")", "|>"].includes(token) && --depth === 0 && open) {
      const isBare = text.slice(open.args[0], index).trim() === "";
      calls.push({ start: open.start, end: index + 1, args: isBare ? [] : open.args });
      open = undefined;
    }
  }
  return open ? [] : calls;
}

/** Gives a call another name, or with "" none. A name follows no argument, one, or four blocks. */
export function renaming(source: string, { end, args }: Call, name: string): Rewrite {
  const close = end - 1;
  const last = args.at(-1) ?? close;
  const isNamed =
    args.length === 2 || args.length === 5 || /^\s*"+\s*$/.test(masked(source).slice(last, close));
  const follows = args.length > Number(isNamed);
  const start = isNamed ? last - Number(follows) : close;
  return { start, end: close, text: name && `${follows ? ", " : ""}${JSON.stringify(name)}` };
}
