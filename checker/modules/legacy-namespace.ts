const PKGUTIL = String.raw`(?:pkgutil|__import__\(["']pkgutil["']\))`;
const PATH_AND_NAME = String.raw`(?:__path__,(?:name=)?__name__|path=__path__,name=__name__|name=__name__,path=__path__)`;
const EXTEND_PATH = new RegExp(String.raw`^__path__=${PKGUTIL}\.extend_path\(${PATH_AND_NAME},?\)`);
const DECLARE_NAMESPACE = /^__import__\(["']pkg_resources["']\)\.declare_namespace\(__name__,?\)/;

/** The idioms are short; this much text holds one however it is wrapped. */
const MAX_IDIOM_LENGTH = 300;

/**
 * Whether an `__init__.py` makes its package span several folders, in one of the ways that predate
 * PEP 420: `__path__ = pkgutil.extend_path(__path__, __name__)`, or `declare_namespace`.
 *
 * The text is matched rather than parsed, since every package on an import's way is asked.
 */
export function declaresLegacyNamespace(text: string): boolean {
  for (const { index } of text.matchAll(/^(?:__path__|__import__)\b/gm)) {
    const statement = text.slice(index, index + MAX_IDIOM_LENGTH).replace(/#.*|[\s\\]/g, "");
    if (EXTEND_PATH.test(statement) || DECLARE_NAMESPACE.test(statement)) return true;
  }
  return false;
}
