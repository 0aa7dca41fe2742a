/** Replaces text within the definitions of one name, in all its overloads and version branches. */
interface Change {
  readonly module: string;
  /** A function or class, or `Class.method`. */
  readonly name: string;
  readonly find: RegExp;
  readonly replacement: string;
}

function change(qualifiedName: string, find: RegExp, replacement: string): Change {
  const [module, name] = qualifiedName.split(":");
  return { module, name, find, replacement };
}

const CHANGES: readonly Change[] = [
  // Looking for a key of another type is no error: it is just not found.
  change("builtins:dict.get", /key: _KT\b/g, "key: object"),
  change("builtins:frozendict.get", /key: _KT\b/g, "key: object"),
  change("builtins:dict.pop", /key: _KT(?=, default)/g, "key: object"),
  change("typing:Mapping.get", /key: _KT\b/g, "key: object"),
  change("types:MappingProxyType.get", /key: _KT_co\b/g, "key: object"),
  change("collections:UserDict.get", /key: _KT\b/g, "key: object"),
  change("collections:ChainMap.get", /key: _KT\b/g, "key: object"),
  change("collections:OrderedDict.pop", /key: _KT(?=, default)/g, "key: object"),
  change("_collections_abc:dict_keys.isdisjoint", /Iterable\[.*\](?=, \/)/g, "Iterable[object]"),
  change("_collections_abc:dict_items.isdisjoint", /Iterable\[.*\](?=, \/)/g, "Iterable[object]"),

  // A test at run time says nothing of type arguments, so these narrow to fully static types.
  change("builtins:callable", /TypeIs\[(.*)\]:/g, "TypeIs[_Top[$1]]:"),
  change("dataclasses:is_dataclass", /TypeIs\[(.*?)\]:/g, "TypeIs[_Top[$1]]:"),
  change("asyncio.base_futures:isfuture", /TypeIs\[(.*)\]:/g, "TypeIs[_Top[$1]]:"),
  change("asyncio.coroutines:iscoroutine", /TypeIs\[(.*)\]:/g, "TypeIs[_Top[$1]]:"),
  change("inspect:iscoroutine", /TypeIs\[(.*)\]:/g, "TypeIs[_Top[$1]]:"),
  change("inspect:isawaitable", /Awaitable\[Any\]/g, "Awaitable[object]"),

  // A misspelt parameter should be reported, though the runtime accepts any.
  change("typing:dataclass_transform", /^ *\*\*kwargs: \w+,\n/gm, ""),
  change("typing_extensions:dataclass_transform", /^ *\*\*kwargs: \w+,\n/gm, ""),
];

const TOP_IMPORT = "from ty_extensions import Top as _Top\n";

/** Changes the stubs in `files`. Throws if typeshed has moved on and a change no longer applies. */
export function applyOverlay(files: Map<string, string>): void {
  for (const { module, name, find, replacement } of CHANGES) {
    const stem = `stdlib/${module.replaceAll(".", "/")}`;
    const path = files.has(`${stem}.pyi`) ? `${stem}.pyi` : `${stem}/__init__.pyi`;
    const text = files.get(path) ?? "";
    let changed = rewriteDefinitions(text, name.split("."), (source) =>
      source.replace(find, replacement),
    );
    if (changed === text)
      throw new Error(`The typeshed overlay no longer applies to ${module}.${name}`);
    // Last, so that lines keep their numbers: a stub's order does not matter.
    if (replacement.includes("_Top[") && !changed.endsWith(TOP_IMPORT)) changed += TOP_IMPORT;
    files.set(path, changed);
  }
}

function rewriteDefinitions(
  text: string,
  names: readonly string[],
  rewrite: (source: string) => string,
): string {
  if (names.length === 0) return rewrite(text);
  // The header, then each line that is blank, indented further, or closes the header's bracket.
  const definition = new RegExp(
    String.raw`^( *)(?:def|class) ${names[0]}\b.*\n(?:(?:\1[ )].*)?\n)*`,
    "gm",
  );
  return text.replace(definition, (source) => rewriteDefinitions(source, names.slice(1), rewrite));
}
