import * as v from "valibot";
import type { RuleLevel, RuleLevels } from "../diagnostics/rules.js";
import { moduleGlobProblem } from "./module-glob.js";
import type { AnalysisSettings } from "./settings.js";

const moduleGlobs = v.array(
  v.pipe(
    v.string(),
    v.check(
      (glob) => moduleGlobProblem(glob) === undefined,
      (issue) => `invalid pattern \`${issue.input}\`: ${moduleGlobProblem(issue.input)}`,
    ),
  ),
);

/** The tables that a configuration file, an override and a script's metadata all may have. */
export const FILE_OPTION_SCHEMAS = {
  rules: v.optional(v.record(v.string(), v.picklist(["ignore", "warn", "error"]))),
  analysis: v.optional(
    v.partial(
      v.strictObject({
        "strict-generic-narrowing": v.boolean(),
        "strict-equality-semantics": v.boolean(),
        "strict-literal-narrowing": v.boolean(),
        "respect-type-ignore-comments": v.boolean(),
        "allowed-unresolved-imports": moduleGlobs,
        "replace-imports-with-any": moduleGlobs,
        "draft-callable-unpack": v.boolean(),
        "draft-kwargs-typevar": v.boolean(),
      }),
    ),
  ),
};

export type AnalysisOptions = v.InferOutput<typeof FILE_OPTION_SCHEMAS.analysis>;

/** `options` over `base`. Lists of globs are joined, so that a later `!glob` can take one back. */
export function applyAnalysis(
  base: AnalysisSettings,
  options: AnalysisOptions = {},
): AnalysisSettings {
  return {
    strictGenericNarrowing: options["strict-generic-narrowing"] ?? base.strictGenericNarrowing,
    strictEqualitySemantics:
      options["strict-equality-semantics"] ??
      options["strict-literal-narrowing"] ??
      base.strictEqualitySemantics,
    respectTypeIgnoreComments:
      options["respect-type-ignore-comments"] ?? base.respectTypeIgnoreComments,
    allowedUnresolvedImports: [
      ...base.allowedUnresolvedImports,
      ...(options["allowed-unresolved-imports"] ?? []),
    ],
    replaceImportsWithAny: [
      ...base.replaceImportsWithAny,
      ...(options["replace-imports-with-any"] ?? []),
    ],
    draftCallableUnpack: options["draft-callable-unpack"] ?? base.draftCallableUnpack,
    draftKwargsTypeVar: options["draft-kwargs-typevar"] ?? base.draftKwargsTypeVar,
  };
}

/** `levels` over `base`. An `all` among them replaces everything in `base`. */
export function applyRules(
  base: RuleLevels,
  levels: Readonly<Record<string, RuleLevel>> = {},
): RuleLevels {
  return new Map([...("all" in levels ? [] : base), ...Object.entries(levels)]);
}
