import type { CallResult } from "../../calls/index.js";
import { Diagnostic } from "../../diagnostics/diagnostic.js";
import type { TextRange } from "../../text/range.js";
import type { Reporter } from "../../types/inference-context.js";
import type { RuleName } from "../../diagnostics/rules.js";

export interface ImplicitCallSite {
  readonly rule: RuleName;
  readonly range: TextRange;
  readonly headline: string;
  /** Tells the reader which method Python calls here. */
  readonly note: string;
}

/** Reports the errors of a call that the source does not spell out, as errors of the access. */
export function reportImplicitCall(cx: Reporter, call: CallResult, site: ImplicitCallSite): void {
  const errors: Diagnostic[] = [];
  call.report(
    {
      file: cx.file,
      span: (range) => cx.span(range),
      report: (id, range, headline) => {
        errors.push(new Diagnostic(id, cx.span(range), headline));
        return errors[errors.length - 1];
      },
    },
    site.range,
  );
  for (const error of errors) {
    const [{ message }, ...otherLabels] = error.labels;
    const diagnostic = cx
      .report(site.rule, error.span, site.headline)
      .label(message ?? error.headline);
    if (message) diagnostic.info(error.headline);
    diagnostic.info(site.note);
    diagnostic.labels.push(...otherLabels);
    diagnostic.subDiagnostics.push(...error.subDiagnostics);
  }
}
