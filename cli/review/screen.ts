import { printable } from "../../checker/index.js";
import type { Colors } from "../../harness/report/colors.js";
import { counted } from "../../harness/text.js";
import { contextRows, kindLabel, sideBySideRows, unifiedRows } from "./layout.js";
import {
  changesDecided,
  decide,
  type Decision,
  likeItems,
  pendingItems,
  type ReviewState,
} from "./state.js";

/** From this width on, two columns each hold a usual line of a snapshot. */
const WIDE_COLUMNS = 160;
const HEADER_ROWS = 3;
const FOOTER_ROWS = 3;
/** The rows of code that stay in sight above a long diff. */
const LEAD_ROWS = 5;

const DECISIONS = new Map<string, Decision>([
  ["a", "accept"],
  ["r", "reject"],
  ["s", "skip"],
]);

const HELP = [
  ["a  r  s", "accept, reject or skip this item"],
  ["A  R  S", "the same, for all that remain"],
  ["g", "accept every item that makes this same change"],
  ["u", "undo the last decision"],
  ["d", "switch between side by side and unified"],
  ["e", "open $EDITOR at this line"],
  ["j  k  ↓  ↑", "scroll by a line"],
  ["space  b", "scroll by a page (also PgDn and PgUp)"],
  ["q", "write what was accepted, and quit"],
  ["Ctrl-C", "quit, and write nothing"],
  ["?", "show or hide this help"],
];

export interface Size {
  readonly columns: number;
  readonly rows: number;
}

export interface Screen {
  readonly review: ReviewState;
  /** Undefined until the user chooses. */
  readonly sideBySide?: boolean | undefined;
  readonly scroll?: number | undefined;
  readonly showsHelp?: boolean;
  readonly notice?: string | undefined;
  /** Set when the screen should close. */
  readonly exit?: "write" | "edit" | "abort" | undefined;
}

export function press(screen: Screen, key: string, size: Size, colors: Colors): Screen {
  const { review } = screen;
  const pending = pendingItems(review);
  const show = (next: ReviewState): Screen => ({ review: next, sideBySide: screen.sideBySide });
  if (screen.exit) return screen;
  if (key === "abort") return { ...screen, exit: "abort" };
  if (screen.showsHelp || key === "?") return { ...screen, showsHelp: !screen.showsHelp };
  if (key === "q" || (key === "\r" && pending.length === 0)) return { ...screen, exit: "write" };
  if (key === "u")
    return review.previous
      ? show(review.previous)
      : { ...screen, notice: "There is nothing to undo." };
  if (pending.length === 0) return screen;
  const decision = DECISIONS.get(key.toLowerCase());
  if (decision) return show(decide(review, DECISIONS.has(key) ? [pending[0]] : pending, decision));
  if (key === "g") return show(decide(review, likeItems(review), "accept"));
  if (key === "e") return { ...screen, exit: "edit" };
  if (key === "d") return { review, sideBySide: !isSideBySide(screen, size) };
  const page = bodyHeight(size) - 1;
  const step = { j: 1, k: -1, " ": page, b: -page }[key];
  return step
    ? { ...screen, scroll: Math.max(0, bodyOf(screen, size, colors).top + step) }
    : screen;
}

function isSideBySide({ sideBySide }: Screen, { columns }: Size): boolean {
  return sideBySide ?? columns >= WIDE_COLUMNS;
}

/** One row is left free: Ink clears the terminal for each frame that fills it. */
function bodyHeight({ rows }: Size): number {
  return Math.max(2, rows - HEADER_ROWS - FOOTER_ROWS - 1);
}

/** The current item's rows, and the first of them that is in sight. */
function bodyOf(screen: Screen, size: Size, colors: Colors): { rows: string[]; top: number } {
  const [{ change }] = pendingItems(screen.review);
  const context = contextRows(change, size.columns, colors);
  const diff = (isSideBySide(screen, size) ? sideBySideRows : unifiedRows)(
    change,
    size.columns,
    colors,
  );
  const rows = [...context, colors.dim("┄".repeat(size.columns)), ...diff];
  const top = Math.min(screen.scroll ?? context.length - LEAD_ROWS, rows.length - bodyHeight(size));
  return { rows, top: Math.max(0, top) };
}

export function tally(review: ReviewState): string {
  const count = (decision: Decision): number => changesDecided(review, decision).length;
  return `${count("accept")} accepted, ${count("reject")} rejected, ${count("skip")} skipped`;
}

export function screenRows(screen: Screen, size: Size, colors: Colors): string[] {
  const { review, notice } = screen;
  const keys = (...pairs: string[]): string =>
    pairs.map((pair) => pair.replace(/^\S+/, (key) => colors.bold(colors.cyan(key)))).join("  ");
  if (screen.showsHelp) return HELP.map(([key, job]) => `${colors.cyan(key.padEnd(12))}${job}`);
  const [item] = pendingItems(review);
  if (!item)
    return [colors.bold(`All decided: ${tally(review)}.`), keys("q write and quit", "u undo")];
  const { change } = item;
  const { rows, top } = bodyOf(screen, size, colors);
  const shown = rows.slice(top, top + bodyHeight(size));
  const rule = (hidden: number, arrow: string): string =>
    colors.dim(
      (hidden > 0 ? `── ${arrow} ${counted(hidden, "more line")} ` : "").padEnd(size.columns, "─"),
    );
  const alike = likeItems(review).length;
  const position = `${review.items.indexOf(item) + 1}/${review.items.length}`;
  return [
    `${colors.bold(position)} ${colors.yellow(kindLabel(change))}  ${colors.cyan(printable(`${change.spec.file}:${change.line}`))}`,
    colors.bold(printable(change.test.name)),
    rule(top, "↑"),
    ...shown,
    rule(rows.length - top - shown.length, "↓"),
    keys("a accept", "r reject", "s skip", "u undo", "d view", "e edit", "q quit", "? help"),
    notice
      ? colors.yellow(printable(notice))
      : (alike > 1 ? `${keys(`g accept all ${alike} with this change`)}  ` : "") +
        colors.dim(tally(review)),
  ];
}
