// Building elements. Text given here always stays text.

type Attributes = Record<string, string | number>;
type Child = Node | string;

function fill<E extends Element>(element: E, attributes: Attributes, children: Child[]): E {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

export function html<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[K] {
  return fill(document.createElement(tag), attributes, children);
}

export function svg<K extends keyof SVGElementTagNameMap>(
  tag: K,
  attributes: Attributes = {},
  ...children: Child[]
): SVGElementTagNameMap[K] {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

export function button(label: string, tip: string, act: () => void): HTMLButtonElement {
  const element = html("button", { type: "button", title: tip }, label);
  element.addEventListener("click", act);
  return element;
}

/** An element that is rebuilt only when its key changes, so that a click on it is never cut short. */
export class Region {
  private key?: string;

  constructor(readonly element: HTMLElement) {}

  show(key: unknown, build: () => (Node | string)[]): void {
    const text = JSON.stringify(key);
    if (text !== this.key) this.element.replaceChildren(...build());
    this.key = text;
  }
}

export function row(name: string, ...children: Child[]): HTMLDivElement {
  return html("div", { class: `kst-row kst-${name}` }, ...children);
}
