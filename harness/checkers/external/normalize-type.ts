/** A string literal, a dotted name, an arrow, or any other single character. */
const TOKEN = /b?"(?:\\.|[^"\\])*"|b?'(?:\\.|[^'\\])*'|\.\.\.|[\p{L}\p{N}_.]+|->|\S/gu;
const IMPLIED_MODULE = /^(builtins|typing|typing_extensions|collections\.abc|mdtest_snippet)\./;
const CLOSERS: Readonly<Record<string, string>> = { "[": "]", "(": ")", "{": "}" };
const ALIASES = new Map(
  ["List", "Dict", "Set", "FrozenSet", "Tuple", "Type"].map((name) => [name, name.toLowerCase()]),
).set("NoReturn", "Never");

/** A token, or a pair of brackets with the comma-separated items between them. */
type Part = string | { readonly opener: string; readonly items: Part[][] };

function normalizeToken(token: string): string {
  const quoted = /^(b?)'(.*)'$/s.exec(token);
  if (quoted) {
    const body = quoted[2].replace(/\\.|"/g, (s) => (s === "\\'" ? "'" : s === '"' ? '\\"' : s));
    return `${quoted[1]}"${body}"`;
  }
  const name = token.replace(IMPLIED_MODULE, "");
  return ALIASES.get(name) ?? name;
}

/** Consumes `tokens`, which are reversed, up to `closer`. Gives up on unbalanced brackets. */
function parseItems(tokens: string[], closer: string | undefined): Part[][] | undefined {
  const items: Part[][] = [[]];
  for (let token = tokens.pop(); token !== closer; token = tokens.pop()) {
    if (token === undefined || Object.values(CLOSERS).includes(token)) return undefined;
    const item = items[items.length - 1];
    if (token === ",") items.push([]);
    else if (Object.hasOwn(CLOSERS, token)) {
      const inner = parseItems(tokens, CLOSERS[token]);
      if (!inner) return undefined;
      item.push({ opener: token, items: inner });
    } else if (token !== "?") item.push(normalizeToken(token));
  }
  return items;
}

function printParts(parts: readonly Part[]): string {
  let text = "";
  for (const part of parts) {
    if (typeof part !== "string") {
      text += `${part.opener}${part.items.map(printType).join(", ")}${CLOSERS[part.opener]}`;
    } else if (["->", "|", "&", "="].includes(part)) text += ` ${part} `;
    else if (part === ":") text += ": ";
    else text += /[\w"\])]$/.test(text) && /^[\w"]/.test(part) ? ` ${part}` : part;
  }
  return text;
}

function unionMembers(parts: readonly Part[]): Part[][] {
  // After an arrow, `|` belongs to the return type.
  const arrow = parts.indexOf("->");
  const bar = parts.indexOf("|");
  if (bar >= 0 && (arrow < 0 || bar < arrow)) {
    return [...unionMembers(parts.slice(0, bar)), ...unionMembers(parts.slice(bar + 1))];
  }
  const [head, subscript] = parts;
  if (parts.length === 2 && typeof subscript !== "string" && subscript.opener === "[") {
    if (head === "Union") return subscript.items.flatMap(unionMembers);
    if (head === "Optional") return [...subscript.items.flatMap(unionMembers), ["None"]];
  }
  return [[...parts]];
}

function printMember(parts: readonly Part[]): string {
  const arrow = parts.indexOf("->");
  if (arrow < 0) return printParts(parts);
  const signature = parts.slice(parts[0] === "def" && typeof parts[1] !== "string" ? 1 : 0, arrow);
  return `${printParts(signature)} -> ${printType(parts.slice(arrow + 1))}`;
}

function printType(parts: readonly Part[]): string {
  if (parts[1] === ":") return `${printParts(parts.slice(0, 2))}${printType(parts.slice(2))}`;
  const members: string[] = [];
  const all = unionMembers(parts);
  for (const member of all) {
    const isAmbiguous = all.length > 1 && member.includes("->");
    const printed = isAmbiguous ? `(${printMember(member)})` : printMember(member);
    const last = members.at(-1);
    const isLiteral = (text: string): boolean => /^Literal\[.*\]$/s.test(text);
    if (last !== undefined && isLiteral(last) && isLiteral(printed)) {
      members[members.length - 1] = `${last.slice(0, -1)}, ${printed.slice("Literal[".length)}`;
    } else members.push(printed);
  }
  return members.join(" | ");
}

/**
 * One spelling for types that checkers print differently: `Optional[builtins.int]` is `int | None`.
 * Only spelling changes: members keep their order, and `Unknown` stays apart from `Any`.
 */
export function normalizeType(text: string): string {
  const items = parseItems((text.match(TOKEN) ?? []).reverse(), undefined);
  return items ? items.map(printType).join(", ") : text.trim();
}
