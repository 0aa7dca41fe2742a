import { parse } from "toml";
import * as v from "valibot";
import { closestMatch } from "../../checker/index.js";
import { SpecError } from "./model.js";

export function didYouMean(typed: string, candidates: Iterable<string>): string {
  const match = closestMatch(typed, candidates);
  return match === undefined ? "" : ` Did you mean \`${match}\`?`;
}

/** TOML text that starts on `firstLine` of its file. Faults are thrown with their line there. */
export class TomlDocument {
  constructor(
    private readonly text: string,
    private readonly firstLine: number,
  ) {}

  read<Schema extends v.GenericSchema>(schema: Schema): v.InferOutput<Schema> {
    const result = v.safeParse(schema, this.parse(), { abortEarly: true });
    if (result.success) return result.output;
    const [issue] = result.issues;
    const keys = issue.path?.map(({ key }) => key).filter((key) => typeof key === "string") ?? [];
    throw this.errorAt(keys, describeIssue(issue, keys, schema));
  }

  /** An error at the line that most nearly spells this path of keys. */
  errorAt(keys: readonly string[], message: string): SpecError {
    const lines = this.text.split("\n");
    let at = 0;
    for (const key of keys) {
      const spells = (line: string): boolean => line.split(/[\s.=[\]{},"']+/).includes(key);
      at = Math.max(
        at,
        lines.findIndex((line, index) => index >= at && !/^\s*#/.test(line) && spells(line)),
      );
    }
    return new SpecError(this.firstLine + at, message);
  }

  private parse(): unknown {
    try {
      return parse(this.text);
    } catch (error) {
      const { line, location, message } = error as Error & {
        line?: number;
        location?: { start: { line: number } };
      };
      const at = line ?? location?.start.line ?? 1;
      throw new SpecError(this.firstLine + at - 1, `Invalid TOML: ${message}`);
    }
  }
}

function describeIssue(
  issue: v.BaseIssue<unknown>,
  keys: readonly string[],
  schema: v.GenericSchema,
): string {
  const path = `\`${keys.join(".")}\``;
  if (issue.expected === "never") {
    const known = keysAt(schema, keys.slice(0, -1));
    return `Unknown key ${path}.${didYouMean(keys[keys.length - 1], known) || ` The keys here are: ${known.join(", ")}.`}`;
  }
  if (issue.kind === "validation") return `Invalid ${path}: ${issue.message}.`;
  return `Invalid ${path}: expected ${issue.expected}, found ${issue.received}.`;
}

interface SchemaParts {
  readonly wrapped?: SchemaParts;
  readonly entries?: Readonly<Record<string, SchemaParts>>;
  readonly value?: SchemaParts;
}

function keysAt(schema: object | undefined, path: readonly string[]): string[] {
  const { wrapped, entries, value } = (schema ?? {}) as SchemaParts;
  if (wrapped) return keysAt(wrapped, path);
  if (path.length === 0) return Object.keys(entries ?? {});
  return keysAt(entries?.[path[0]] ?? value, path.slice(1));
}
