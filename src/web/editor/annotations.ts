import { type Extension, RangeSet, StateEffect, StateField, type Text } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, GutterMarker, gutter } from "@codemirror/view";

/** What a run or the debugger has to say of each line. */

export interface Badge {
  readonly line: number;
  readonly text: string;
  readonly title: string;
  readonly className: string;
  /** From 0 to 1. */
  readonly heat?: number;
}

export interface Annotations {
  readonly badges: readonly Badge[];
  readonly highlights: readonly { readonly line: number; readonly className: string }[];
}

class BadgeMarker extends GutterMarker {
  constructor(private readonly badge: Badge) {
    super();
  }

  override toDOM(): Node {
    const { text, title, className, heat = 0 } = this.badge;
    const element = Object.assign(document.createElement("span"), { textContent: text, title, className });
    element.style.setProperty("--heat", String(heat));
    return element;
  }
}

export const annotate = StateEffect.define<Annotations>();

interface Marks {
  readonly badges: RangeSet<GutterMarker>;
  readonly lines: DecorationSet;
}

const none: Marks = { badges: RangeSet.empty, lines: Decoration.none };

function marksOf({ badges, highlights }: Annotations, doc: Text): Marks {
  const exists = ({ line }: { line: number }): boolean => line >= 1 && line <= doc.lines;
  const markers = badges.filter(exists).map((badge) => new BadgeMarker(badge).range(doc.line(badge.line).from));
  const lines = highlights
    .filter(exists)
    .map(({ line, className }) => Decoration.line({ class: className }).range(doc.line(line).from));
  return { badges: RangeSet.of(markers, true), lines: Decoration.set(lines, true) };
}

const field = StateField.define<Marks>({
  create: () => none,
  update(marks, { effects, docChanged, newDoc }) {
    const given = effects.findLast((effect) => effect.is(annotate));
    return given ? marksOf(given.value, newDoc) : docChanged ? none : marks;
  },
  provide: (self) => EditorView.decorations.from(self, ({ lines }) => lines),
});

export const annotations: Extension = [
  field,
  gutter({ class: "badges", markers: ({ state }) => state.field(field).badges }),
];
