// The anywidget module. The editor lives as long as its model, since a cell out of sight has no view.

import { Editor } from "./editor";
import { Keeper } from "./keeping";
import type { Model } from "./kernel";
import { show } from "./view";

export default function widget(): object {
  let editor: Editor;
  let keeper: Keeper;
  return {
    initialize({ model }: { model: Model }): () => void {
      editor = new Editor(model);
      keeper = new Keeper(editor);
      return () => editor.close();
    },
    render: ({ el }: { el: HTMLElement }) => show(editor, keeper, el),
  };
}
