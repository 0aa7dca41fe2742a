import type { Definition } from "../../binding/definition.js";
import { activeProgram, moduleOfFile } from "../../modules/index.js";
import { strLiteral, TRUE } from "../../types/literals.js";
import type { Annotation } from "../../types/lookup.js";
import type { Type } from "../../types/model.js";
import { recognizeSpecialForm } from "../../types/special-forms.js";
import { bindingType, declaredType } from "../regions.js";

/** The value of a standard-library name that the checker knows better than its stub says. */
function knownValue({ file, scope, place }: Definition): Type | undefined {
  if (scope.kind !== "module" || !file.source.isStub) return undefined;
  const module = moduleOfFile(file);
  if (!module?.isStandardLibrary) return undefined;
  const { name } = place;
  if (name === "TYPE_CHECKING") return TRUE;
  if (name === "platform" || name === "name") {
    const { pythonPlatform } = activeProgram().settings;
    if (pythonPlatform === "all") return undefined;
    if (module.name === "sys" && name === "platform") return strLiteral(pythonPlatform);
    if (module.name === "os" && name === "name")
      return strLiteral(pythonPlatform === "win32" ? "nt" : "posix");
  }
  return recognizeSpecialForm(module.name, name);
}

export function valueOf(definition: Definition): Type {
  return knownValue(definition) ?? bindingType(definition);
}

export function annotationOf(definition: Definition): Annotation | undefined {
  const type = knownValue(definition);
  return type ? { type, qualifiers: 0 } : declaredType(definition);
}
