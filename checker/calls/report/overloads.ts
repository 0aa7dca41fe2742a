import type { Definition } from "../../binding/definition.js";
import { type Diagnostic, spanOf } from "../../diagnostics/diagnostic.js";
import type * as ast from "../../syntax/ast.js";
import { signaturesOf } from "../../types/callables.js";
import { Decorated } from "../../types/decorator-data.js";
import { showSignature } from "../../types/display.js";
import { type Signature, updateSignature } from "../../types/signature.js";
import { functionSignatureSpan } from "../../types/spans.js";
import type { OverloadsOutcome } from "../evaluate.js";
import { describeCallee, functionOf, hasProtocolReceiver } from "./describe.js";
import { addNotes, type CallSite } from "./outcome.js";

const MAX_OVERLOADS_SHOWN = 50;

function listOverloads(
  diagnostic: Diagnostic,
  heading: string,
  all: readonly Signature[],
  skipped = -1,
): void {
  diagnostic.info(heading);
  all.slice(0, MAX_OVERLOADS_SHOWN).forEach((each, at) => {
    if (at !== skipped) diagnostic.info(`  ${showSignature(each)}`);
  });
  if (all.length > MAX_OVERLOADS_SHOWN)
    diagnostic.info(`... omitted ${all.length - MAX_OVERLOADS_SHOWN} overloads`);
}

export function listOtherOverloads(
  diagnostic: Diagnostic,
  { callee, resolution }: OverloadsOutcome,
): void {
  const fn = functionOf(callee.source);
  if (!fn) return;
  const heading = `Non-matching overloads for ${describeCallee(callee, false)}:`;
  const declared = hasProtocolReceiver(callee)
    ? signaturesOf(fn).map(withPositionalReceiver)
    : signaturesOf(fn);
  listOverloads(diagnostic, heading, declared, resolution.failedIndex);
}

function withPositionalReceiver(original: Signature): Signature {
  const [first, ...rest] = original.parameters;
  if (first?.kind !== "positional-or-keyword") return original;
  return updateSignature(original, {
    parameters: [{ ...first, kind: "positional-only" }, ...rest],
  });
}

function showWholeDefinition(diagnostic: Diagnostic, definition: Definition): void {
  const message = "First overload defined here";
  diagnostic
    .sub("info", message)
    .primary(spanOf(definition.file.source, definition.node as ast.FunctionDef), message);
}

export function reportNoMatchingOverload(
  site: CallSite,
  { callee, args, resolution }: OverloadsOutcome,
): void {
  // An object that is called through `__call__` has no name of its own.
  const description = callee.type === callee.source ? describeCallee(callee) : undefined;
  const headline = `No overload${description ? ` of ${description}` : ""} matches arguments`;
  const diagnostic = site.cx.report("no-matching-overload", site.range, headline);
  if (resolution.expansionLimit !== undefined)
    diagnostic.info(
      `Limit of argument type expansion reached at argument ${resolution.expansionLimit}`,
    );
  if (callee.source.kind === "class" && callee.source.known === "type")
    diagnostic.help(
      `\`builtins.type()\` can either be called with one or three positional arguments (got ${args.filter((arg) => arg.kind === "positional").length})`,
    );
  const fn = functionOf(callee.source);
  const declared = fn ? signaturesOf(fn) : [];
  if (fn && declared.length > 1) {
    if (declared[0].definition) showWholeDefinition(diagnostic, declared[0].definition);
    listOverloads(diagnostic, `Possible overloads for ${describeCallee(callee, false)}:`, declared);
    if (!(fn.decorators & Decorated.Overload))
      diagnostic
        .sub("info", "Overload implementation defined here")
        .primary(functionSignatureSpan(fn.definition));
  }
  addNotes(diagnostic, site);
}
