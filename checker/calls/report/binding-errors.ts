import type { Definition } from "../../binding/definition.js";
import { fullRange } from "../../binding/definition.js";
import { type Diagnostic, type Span, spanOf } from "../../diagnostics/diagnostic.js";
import { explainUnassignable } from "../../relations/index.js";
import type * as ast from "../../syntax/ast.js";
import { show, showTogether } from "../../types/display.js";
import type { TypeVarType } from "../../types/model.js";
import type { Parameter, Signature } from "../../types/signature.js";
import { definitionSpan, functionSignatureSpan } from "../../types/spans.js";
import { boundsOf } from "../../types/typevars.js";
import type { BindingError } from "../binding/errors.js";
import type { OverloadsOutcome } from "../evaluate.js";
import {
  describeCallee,
  describeParameter,
  enclosingClassOf,
  functionOf,
  hasProtocolReceiver,
} from "./describe.js";
import { addAssignabilityHints } from "./hints.js";
import { addNotes, type CallSite } from "./outcome.js";
import { listOtherOverloads } from "./overloads.js";

type ErrorOf<Kind extends BindingError["kind"]> = Extract<BindingError, { kind: Kind }>;

export function reportBindingError(
  site: CallSite,
  outcome: OverloadsOutcome,
  error: BindingError,
): void {
  const diagnostic = new ErrorReport(site, outcome).report(error);
  if (diagnostic) addNotes(diagnostic, site);
}

/** The parameter of a `def` that `param` stands for. `**kwargs: Unpack[TD]` stands for several. */
function declarationOf(definition: Definition, param: Parameter): Span | undefined {
  const { items } = (definition.node as ast.FunctionDef).parameters;
  const variadic =
    param.kind === "keyword-only" || param.kind === "keyword-variadic"
      ? "keyword-variadic"
      : "variadic";
  const node =
    items.find((item) => item === param.definition?.node) ??
    items.find((item) => item.name.text === param.name) ??
    items.find((item) => item.parameterKind === variadic);
  return node && spanOf(definition.file.source, node);
}

function functionDefinitionOf({ definition }: Signature): Definition | undefined {
  return definition?.kind === "function" ? definition : undefined;
}

class ErrorReport {
  private readonly signature: Signature;
  /** The `def` of the signature that was called, if it is a function's or a method's. */
  private readonly definition: Definition | undefined;
  private readonly description: string | undefined;
  /** The signature that a ParamSpec passes the arguments on to. */
  private target: Signature | undefined = undefined;

  constructor(
    private readonly site: CallSite,
    private readonly outcome: OverloadsOutcome,
  ) {
    const { callee, resolution } = outcome;
    this.signature = resolution.failed!.signature;
    this.description = describeCallee(callee);
    const isNamed = functionOf(callee.source) !== undefined;
    this.definition = isNamed ? functionDefinitionOf(this.signature) : undefined;
  }

  private get ofCallee(): string {
    return this.description ? ` of ${this.description}` : "";
  }

  private get toCallee(): string {
    return this.description ? ` to ${this.description}` : "";
  }

  private get calleeKind(): string {
    return this.outcome.callee.source.kind === "bound-method" ? "Method" : "Function";
  }

  private describe(param: Parameter, withPosition = false): string {
    return describeParameter(this.target ?? this.signature, param, withPosition);
  }

  report(error: BindingError): Diagnostic | undefined {
    const { cx, range } = this.site;
    const at = ("arg" in error && error.arg.node) || range;
    switch (error.kind) {
      case "forwarded":
        this.target = error.target;
        return this.report(error.error);
      case "missing":
        return this.missing(error);
      case "wrong-type": {
        const diagnostic = cx.report(
          "invalid-argument-type",
          at,
          `Argument${this.toCallee} is incorrect`,
        );
        addAssignabilityHints(this.wrongType(error, diagnostic), error.actual, error.expected);
        return diagnostic;
      }
      case "violated-bound":
        return this.violatedBound(
          error,
          cx.report("invalid-argument-type", at, `Argument${this.toCallee} is incorrect`),
        );
      case "too-many": {
        const hidden = !this.target && hasProtocolReceiver(this.outcome.callee) ? 1 : 0;
        const counts = `expected ${error.expected - hidden}, got ${error.provided - hidden}`;
        return this.withSignature(
          cx.report(
            "too-many-positional-arguments",
            at,
            `Too many positional arguments${this.toCallee}: ${counts}`,
          ),
        );
      }
      case "unknown-name":
        return this.withSignature(
          cx.report(
            "unknown-argument",
            at,
            error.name === undefined
              ? `Unpacked argument may contain keyword arguments that do not match any known parameter${this.ofCallee}`
              : `Argument \`${error.name}\` does not match any known parameter${this.ofCallee}`,
          ),
        );
      case "positional-only":
        return this.withSignature(
          cx.report(
            "positional-only-parameter-as-kwarg",
            at,
            `Positional-only parameter ${this.describe(error.parameter, true)} passed as keyword argument${this.ofCallee}`,
          ),
        );
      case "already-assigned":
        return cx.report(
          "parameter-already-assigned",
          at,
          `Multiple values provided for parameter ${this.describe(error.parameter)}${this.ofCallee}`,
        );
      case "wrong-key":
        return cx
          .report(
            "invalid-argument-type",
            at,
            "Argument expression after ** must be a mapping with `str` key type",
          )
          .label(`Found \`${show(error.actual)}\``);

      case "top-callable":
        return cx
          .report(
            "call-top-callable",
            range,
            `Object of type \`${show(this.outcome.callee.type)}\` is not safe to call; its signature is not known`,
          )
          .info(
            "This type includes all possible callables, so it cannot safely be called because there is no valid set of arguments for it",
          );
      case "internal":
        return cx.report(
          "call-non-callable",
          range,
          `Call${this.ofCallee} failed: ${error.message}`,
        );
      case "nested":
        error.call.report(cx, range);
        return undefined;
    }
  }

  private withSignature(diagnostic: Diagnostic): Diagnostic {
    if (this.definition && this.site.notes.length === 0)
      diagnostic
        .sub("info", `${this.calleeKind} signature here`)
        .primary(functionSignatureSpan(this.definition));
    return diagnostic;
  }

  private missing({ parameters, paramSpec }: ErrorOf<"missing">): Diagnostic {
    const { definition, site } = this;
    const plural = parameters.length > 1 ? "s" : "";
    const names = parameters.map((param) => this.describe(param)).join(", ");
    const headline = `No argument${plural} provided for required parameter${plural} ${names}${this.ofCallee}`;
    const diagnostic = site.cx.report("missing-argument", site.range, headline);
    if (definition && site.notes.length === 0) {
      const all = (definition.node as ast.FunctionDef).parameters;
      const position = this.target?.parameters.indexOf(parameters[0]);
      const own =
        position === undefined
          ? declarationOf(definition, parameters[0])
          : all.items[position] && spanOf(definition.file.source, all.items[position]);
      const span = plural || !own ? spanOf(definition.file.source, all) : own;
      diagnostic.sub("info", `Parameter${plural} declared here`).primary(span);
    }
    if (paramSpec)
      diagnostic.info(
        `These arguments are required because \`ParamSpec\` \`${paramSpec.declaration.name}\` could represent any set of parameters at runtime`,
      );
    return diagnostic;
  }

  private wrongType(error: ErrorOf<"wrong-type">, diagnostic: Diagnostic): Diagnostic {
    const [expected, actual] = showTogether([error.expected, error.actual]);
    diagnostic.label(
      error.isExtraItem
        ? `Possible extra items in unpacked open \`TypedDict\` have type \`${actual}\`, expected \`${expected}\``
        : `Expected \`${expected}\`, found \`${actual}\``,
    );
    explainUnassignable(diagnostic, error.actual, error.expected);
    const callback = this.target && functionDefinitionOf(this.target);
    if (callback) {
      const { name, parameters } = callback.node as ast.FunctionDef;
      // `Class.method` still has its receiver, and is a plain function.
      const isUnbound = this.target!.parameters.some(
        (each) => each.definition?.node === parameters.items[0],
      );
      const isMethod = enclosingClassOf(callback) && name.text !== "__new__" && !isUnbound;
      showParameter(
        diagnostic,
        `${isMethod ? "Method" : "Function"} defined here`,
        callback,
        error.parameter,
      );
    }
    if (!this.definition) return diagnostic;
    const own = this.target
      ? this.signature.parameters.at(
          error.arg.kind === "keyword" || error.arg.kind === "double-starred" ? -1 : -2,
        )!
      : error.parameter;
    if (this.outcome.callee.signatures.length > 1) {
      showParameter(diagnostic, "Matching overload defined here", this.definition, own);
      listOtherOverloads(diagnostic, this.outcome);
    } else if (!callback)
      showParameter(diagnostic, `${this.calleeKind} defined here`, this.definition, own);
    return diagnostic;
  }

  private violatedBound(
    { variable, actual }: ErrorOf<"violated-bound">,
    diagnostic: Diagnostic,
  ): Diagnostic {
    const { upper, constraints } = boundsOf(variable);
    const [found, ...limits] = showTogether([actual, ...(constraints ?? [upper!])]).map(
      (text) => `\`${text}\``,
    );
    const limit = constraints ? `constraints (${limits.join(", ")})` : `upper bound ${limits[0]}`;
    diagnostic.label(
      `Argument type ${found} does not satisfy ${limit} of type variable \`${variable.declaration.name}\``,
    );

    showVariable(diagnostic, variable);
    return diagnostic;
  }
}

function showParameter(
  diagnostic: Diagnostic,
  heading: string,
  definition: Definition,
  param: Parameter,
): void {
  const sub = diagnostic.sub("info", heading).primary(definitionSpan(definition));
  const span = declarationOf(definition, param);
  if (span) sub.secondary(span, "Parameter declared here");
}

function showVariable(diagnostic: Diagnostic, { declaration }: TypeVarType): void {
  const { definition, varKind } = declaration;
  if (definition && varKind !== "Self")
    diagnostic
      .sub("info", "Type variable defined here")
      .primary(spanOf(definition.file.source, fullRange(definition)));
}
