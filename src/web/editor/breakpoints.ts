import { type EditorState, type Extension, RangeSet, StateEffect, StateField, type Text } from "@codemirror/state";
import { type EditorView, GutterMarker, gutter, keymap, lineNumbers } from "@codemirror/view";

class Dot extends GutterMarker {
  override elementClass = "breakpoint";
}

const dot = new Dot();

export const setBreakpoints = StateEffect.define<readonly number[]>();

function dotsAt(doc: Text, lines: readonly number[]): RangeSet<Dot> {
  const starts = [...new Set(lines)].filter((line) => line <= doc.lines).map((line) => doc.line(line).from);
  return RangeSet.of(
    starts.map((start) => dot.range(start)),
    true,
  );
}

function linesOf(doc: Text, dots: RangeSet<Dot>, moved = (at: number): number => at): number[] {
  const lines = new Set<number>();
  for (const cursor = dots.iter(); cursor.value !== null; cursor.next())
    lines.add(doc.lineAt(moved(cursor.from)).number);
  return [...lines];
}

/** A breakpoint follows its line through edits. */
const field = StateField.define<RangeSet<Dot>>({
  create: () => RangeSet.empty,
  update(dots, transaction) {
    const given = transaction.effects.findLast((effect) => effect.is(setBreakpoints));
    if (given === undefined && !transaction.docChanged) return dots;
    const { newDoc, changes } = transaction;
    return dotsAt(newDoc, given?.value ?? linesOf(newDoc, dots, (at) => changes.mapPos(at, 1)));
  },
});

export function breakpointLines(state: EditorState): number[] {
  return linesOf(state.doc, state.field(field, false) ?? RangeSet.empty);
}

function toggle(view: EditorView, at: number): boolean {
  const [lines, { number }] = [breakpointLines(view.state), view.state.doc.lineAt(at)];
  view.dispatch({
    effects: setBreakpoints.of(lines.includes(number) ? lines.filter((line) => line !== number) : [...lines, number]),
  });
  return true;
}

/** A click on the margin or on the line's number sets one, and so does F9. */
export function breakpointGutter(lines: readonly number[]): Extension {
  const domEventHandlers = { mousedown: (view: EditorView, { from }: { from: number }) => toggle(view, from) };
  return [
    field.init(({ doc }) => dotsAt(doc, lines)),
    gutter({
      class: "breakpoints",
      renderEmptyElements: true,
      markers: ({ state }) => state.field(field),
      domEventHandlers,
    }),
    lineNumbers({ domEventHandlers }),
    keymap.of([{ key: "F9", run: (view) => toggle(view, view.state.selection.main.head) }]),
  ];
}
