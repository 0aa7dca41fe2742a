import type { Alias, Identifier, Import, ImportFrom } from "../ast.js";
import type { Cursor } from "./cursor.js";
import { LISTS, OpenList } from "./lists.js";

export function parseImport(cursor: Cursor, start: number, isLazy: boolean): Import {
  cursor.advance();
  const names: Alias[] = [];
  for (const list = new OpenList(cursor, LISTS.modules); list.nextAfterComma();)
    names.push(parseAlias(cursor, true));
  if (names.length === 0) cursor.error("Expected one or more symbol names after import");
  return { kind: "Import", id: cursor.id(), start, end: cursor.previousEnd, names, isLazy };
}

export function parseImportFrom(cursor: Cursor, start: number, isLazy: boolean): ImportFrom {
  cursor.advance();
  let level = 0;
  for (; cursor.at(".") || cursor.at("..."); cursor.advance()) level += cursor.kind.length;
  const module = cursor.at("name") ? parseDottedName(cursor) : undefined;
  if (!module && level === 0) cursor.error("Expected a module name");
  cursor.expect("import");

  const namesStart = cursor.start;
  const parenthesized = cursor.eat("(");
  const names: Alias[] = [];
  const list = new OpenList(
    cursor,
    parenthesized ? LISTS.parenthesizedImportedNames : LISTS.importedNames,
  );
  while (list.nextAfterComma()) names.push(parseAlias(cursor, false));
  if (names.length === 0) cursor.error("Expected one or more symbol names after import");
  const hasStar = names.some((alias) => alias.name.text === "*");
  if (hasStar && names.length > 1)
    cursor.error("Star import must be the only import", cursor.rangeFrom(namesStart));
  if (hasStar && parenthesized)
    cursor.error("Star import cannot be parenthesized", cursor.rangeFrom(namesStart));
  if (parenthesized) cursor.expect(")");
  return {
    kind: "ImportFrom",
    id: cursor.id(),
    start,
    end: cursor.previousEnd,
    module,
    names,
    level,
    isLazy,
  };
}

function parseAlias(cursor: Cursor, dotted: boolean): Alias {
  const { start, end } = cursor;
  let name: Identifier;
  let asName: Identifier | undefined;
  if (cursor.eat("*")) name = { start, end, text: "*" };
  else {
    name = dotted ? parseDottedName(cursor) : cursor.identifier();
    if (cursor.eat("as")) {
      if (cursor.at("name")) asName = cursor.identifier();
      else cursor.error("Expected symbol after `as`");
    }
  }
  return { kind: "Alias", id: cursor.id(), start, end: cursor.previousEnd, name, asName };
}

function parseDottedName(cursor: Cursor): Identifier {
  const { start } = cursor;
  let { text } = cursor.identifier();
  while (cursor.eat(".")) text += `.${cursor.identifier().text}`;
  return { start, end: cursor.previousEnd, text };
}
