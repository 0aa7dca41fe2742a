import { resolveAlias } from "../../types/aliases.js";
import { objectType } from "../../types/known-classes.js";
import { isKeyword, parameter, type Signature, updateSignature } from "../../types/signature.js";
import { UNKNOWN } from "../../types/atoms.js";
import { isClosed } from "./items.js";
import { typedDictSchemaOf } from "./schema.js";

/** Spells out `**kwargs: Unpack[TD]` as keyword-only parameters, and `**kwargs` for extra items. */
export function expandUnpackedKwargs(original: Signature): Signature {
  const kwargs = original.parameters.at(-1);
  if (kwargs?.kind !== "keyword-variadic" || !kwargs.unpacked) return original;
  const typedDict = resolveAlias(kwargs.type);
  if (typedDict.kind !== "typed-dict") return original;
  const schema = typedDictSchemaOf(typedDict);
  const parameters = original.parameters.slice(0, -1);
  const taken = new Set(parameters.filter(isKeyword).map(({ name }) => name));
  const { definition } = kwargs;
  for (const [name, { type, required }] of schema.items) {
    if (taken.has(name)) continue;
    parameters.push(
      parameter("keyword-only", name, type, {
        definition,
        defaultType: required ? undefined : UNKNOWN,
      }),
    );
  }
  if (!isClosed(schema)) {
    parameters.push(
      parameter("keyword-variadic", kwargs.name, schema.extraItems?.type ?? objectType(), {
        definition,
      }),
    );
  }
  return updateSignature(original, { parameters });
}
