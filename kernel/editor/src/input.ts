// Which keys and clicks are the editor's, which are the notebook's, and which are nobody's.

export interface Keys {
  undo(): void;
  redo(): void;
  /** Gives up a drag, and says whether there was one. */
  abandon(): boolean;
  /** The notebook is about to run the editor's cell. */
  rerun(): void;
}

export function handleKeys(root: HTMLElement, keys: Keys): void {
  root.addEventListener("keydown", (event) => {
    const withControl = event.ctrlKey || event.metaKey;
    const letter = withControl && !event.altKey ? event.key.toLowerCase() : "";
    const isTyping = event.target instanceof HTMLInputElement && event.target.type === "text";
    if (event.key === "Enter" && (withControl || event.shiftKey || event.altKey)) return keys.rerun();
    if (letter === "z" || letter === "y") {
      event.stopPropagation();
      if (isTyping) return;
      event.preventDefault();
      if (letter === "z" && !event.shiftKey) keys.undo();
      else keys.redo();
    } else if (!withControl && !event.altKey && !/^F\d+$/.test(event.key)) {
      // To the notebook a bare key is a command, such as M for Markdown, which would delete the editor.
      event.stopPropagation();
      const isLeaving = event.key === "Escape" && !event.defaultPrevented && !keys.abandon();
      if (isLeaving) root.closest<HTMLElement>(".jp-Cell")?.focus({ preventScroll: true });
    }
  });
}

export function handleClicks(root: HTMLElement): void {
  // JupyterLab moves the focus to a cell that is pressed, which would end a menu or a shortcut.
  root.addEventListener("mousedown", (event) => event.stopPropagation());
  // A click may bring another button under the pointer, which a double click must not press.
  let pressed: Element | null = null;
  const guard = (event: MouseEvent): void => {
    const control = (event.target as Element).closest("button, label");
    if (event.detail <= 1) pressed = control;
    if (!control || control === pressed) return;
    event.preventDefault();
    event.stopPropagation();
  };
  root.addEventListener("click", guard, { capture: true });
}

/** A button that `update` disables or removes would take the keyboard away with it. */
export function keepingFocus(root: HTMLElement, update: () => void): void {
  const hadFocus = root.matches(":focus-within");
  update();
  if (hadFocus && !root.querySelector(":focus:enabled")) root.focus({ preventScroll: true });
}
