/** What a case's `# E` comments ask for. Lines count from 1. */
export interface Marks {
  readonly required: ReadonlySet<number>;
  readonly optional: ReadonlySet<number>;
  readonly groups: readonly MarkGroup[];
}

/** Lines marked `# E[tag]`, of which exactly one needs an error, or `# E[tag+]`: at least one. */
export interface MarkGroup {
  readonly tag: string;
  readonly lines: number[];
  readonly allowsSeveral: boolean;
}

const PLAIN_MARK = /# E(\??)(?=:| |$)/g;
const GROUP_MARK = /# E\[([^\]]*)(\]?)/g;

export function splitLines(text: string): string[] {
  return text.split(/\r\n|\r|\n/);
}

export function parseMarks(file: string, lines: readonly string[]): Marks {
  const required = new Set<number>();
  const optional = new Set<number>();
  const groups = new Map<string, MarkGroup>();
  const malformed = (line: number, cause: string): Error =>
    new Error(`${file}:${line}: malformed mark: ${cause}`);
  lines.forEach((text, index) => {
    const line = index + 1;
    if (text.trimStart().startsWith("#")) return;
    for (const [, question] of text.matchAll(PLAIN_MARK))
      (question ? optional : required).add(line);
    for (const [, inner, bracket] of text.matchAll(GROUP_MARK)) {
      const allowsSeveral = inner.endsWith("+");
      const tag = allowsSeveral ? inner.slice(0, -1) : inner;
      if (!bracket) throw malformed(line, "`# E[` is not closed");
      if (!tag) throw malformed(line, "the tag is empty");
      const group = groups.get(tag) ?? { tag, lines: [], allowsSeveral };
      if (group.allowsSeveral !== allowsSeveral) {
        throw malformed(line, `\`${tag}\` is written both with and without \`+\``);
      }
      if (!group.lines.includes(line)) group.lines.push(line);
      groups.set(tag, group);
    }
  });
  for (const { tag, lines } of groups.values()) {
    if (lines.length === 1)
      throw malformed(lines[0], `\`${tag}\` is on one line only; use \`# E\``);
  }
  return { required, optional, groups: [...groups.values()] };
}
