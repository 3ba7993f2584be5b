import { countColumn, type Extension, type Range } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, ViewPlugin, type ViewUpdate } from "@codemirror/view";

/** Beyond this, too little of a narrow editor would be left for the text. */
const deepestIndent = 42;

/** A wrapped line goes on under the words of its comment, or else a little inside its own start. */
function hangingIndents({ state, viewportLineBlocks }: EditorView): DecorationSet {
  const indents = viewportLineBlocks.map(({ from }): Range<Decoration> => {
    const line = state.doc.lineAt(from);
    const [lead] = /^.*?(#|\/\/) ?/.exec(line.text) ?? [`${/^\s*/.exec(line.text)}    `];
    const indent = Math.min(deepestIndent, countColumn(lead, state.tabSize));
    const style = `padding-left: calc(6px + ${indent}ch); text-indent: -${indent}ch`;
    // Tab stops are measured from the padding, so a line with tabs would lose its columns.
    return Decoration.line({ attributes: line.text.includes("\t") ? {} : { style } }).range(line.from);
  });
  return Decoration.set(indents);
}

/** The bundled programs are mostly comments, and wider than half a laptop's screen. */
export const wrapping: Extension = [
  EditorView.lineWrapping,
  ViewPlugin.define(
    (view) => ({
      indents: hangingIndents(view),
      update({ docChanged, viewportChanged }: ViewUpdate) {
        if (docChanged || viewportChanged) this.indents = hangingIndents(view);
      },
    }),
    { decorations: ({ indents }) => indents },
  ),
];
