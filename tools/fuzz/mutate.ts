import type { Random } from "./random.js";

/** What an edit may bring in: from another text of the same kind, or from a list of awkward tokens. */
export interface Material {
  readonly donor: string;
  readonly tokens: readonly string[];
}

type Mutation = (text: string, random: Random, material: Material) => string;

const MAX_EDITS = 6;
const TOKEN = /[\p{L}\p{N}_]+|\s+|[^]/gu;
const NAME = /^[\p{L}_]/u;

function onLines(
  edit: (lines: string[], at: number, random: Random, material: Material) => void,
): Mutation {
  return (text, random, material) => {
    const lines = text.split("\n");
    edit(lines, random.below(lines.length), random, material);
    return lines.join("\n");
  };
}

function onTokens(
  edit: (tokens: string[], at: number, random: Random, material: Material) => void,
): Mutation {
  return (text, random, material) => {
    const tokens = text.match(TOKEN) ?? [""];
    edit(tokens, random.below(tokens.length), random, material);
    return tokens.join("");
  };
}

function swap(items: string[], at: number, random: Random): void {
  const other = random.below(items.length);
  [items[at], items[other]] = [items[other], items[at]];
}

/** Keeps the syntax valid and ties definitions to each other, which is what makes cycles. */
const confuseNames = onTokens((tokens, _, random) => {
  const positions = tokens.flatMap((token, at) =>
    isOwnName(tokens, at) && NAME.test(token) ? at : [],
  );
  if (positions.length > 0) tokens[random.pick(positions)] = tokens[random.pick(positions)];
});

/** The same on a large scale: many mentions of the names that the text defines trade places. */
const tangleNames: Mutation = (text, random) => {
  const defined = text.match(/(?<=\b(?:class|def|type) )\w+|(?<=^ *)\w+(?= =|: )/gm) ?? [];
  const isDefined = new Set([...defined, "int", "str"]);
  const rarity = 2 + random.below(6);
  const tangle = (name: string): string =>
    defined.length > 0 && isDefined.has(name) && random.below(rarity) === 0
      ? random.pick(defined)
      : name;
  return text.replace(/\w+/g, tangle);
};

/** Names that are used before their definition resolve in a loop, and so make cycles too. */
const wrapInLoop: Mutation = (text) => `while input():\n${text.replace(/^/gm, "    ")}`;

const KEYWORD =
  /^(and|as|async|case|class|def|elif|else|except|for|from|if|import|in|is|match|not|or|pass|raise|return|try|type|while|with)$/;

function isOwnName(tokens: readonly string[], at: number): boolean {
  if (KEYWORD.test(tokens[at])) return false;
  for (let before = at - 1; before >= 0 && !tokens[before].includes("\n"); before--) {
    if (tokens[before] === "#") return false;
  }
  return true;
}

const MUTATIONS: readonly Mutation[] = [
  (text, random) => text.slice(0, random.below(text.length)),
  onLines((lines, at, random) => lines.splice(at, 1 + random.below(3))),
  onLines(swap),
  onLines((lines, at, random) => lines.splice(at, 0, random.pick(lines))),
  onLines((lines, at, random) => {
    lines[at] = " ".repeat(4 * random.below(4)) + lines[at].trimStart();
  }),
  onLines((lines, at, random, { donor }) => {
    const others = donor.split("\n");
    const start = random.below(others.length);
    lines.splice(at, 0, ...others.slice(start, start + 1 + random.below(8)));
  }),
  onTokens((tokens, at) => tokens.splice(at, 1)),
  onTokens(swap),
  onTokens((tokens, at, random, material) =>
    tokens.splice(at, random.below(2), random.pick(material.tokens)),
  ),
  onTokens((tokens, at, random) => {
    const start = random.below(tokens.length);
    tokens.splice(at, 1, ...tokens.slice(start, start + 1 + random.below(8)));
  }),
  wrapInLoop,
  ...Array<Mutation>(5).fill(confuseNames),
  ...Array<Mutation>(4).fill(tangleNames),
];

/** The text after a few edits, such as an editor sees between two saves. */
export function mutate(text: string, random: Random, material: Material): string {
  for (let edits = 1 + random.below(MAX_EDITS); edits > 0; edits--) {
    text = random.pick(MUTATIONS)(text, random, material);
  }
  return text;
}

/** Drops runs of lines, and then of tokens, for as long as `stillFails` holds. */
export function shrink(text: string, stillFails: (text: string) => boolean): string {
  for (const pattern of [/.*\n|.+/g, TOKEN]) {
    let parts: string[] = text.match(pattern) ?? [];
    if (parts.join("") !== text) continue;
    for (let size = Math.ceil(parts.length / 2); size > 0; size >>= 1) {
      for (let at = parts.length - size; at >= 0; at -= size) {
        const fewer = parts.toSpliced(at, size);
        if (stillFails(fewer.join(""))) parts = fewer;
      }
    }
    text = parts.join("");
  }
  return text;
}
