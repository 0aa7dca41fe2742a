import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { resolveStandardModule } from "../../modules/index.js";
import { explainUnassignable } from "../../relations/index.js";
import type { TextRange } from "../../text/range.js";
import { instanceOf } from "../../types/classes.js";
import { show } from "../../types/display.js";
import type { Reporter } from "../../types/inference-context.js";
import type { Type } from "../../types/model.js";
import { semantics } from "../../types/semantics.js";
import { type DunderFault, dunderTypeOf, noteMembersLacking } from "./dunders.js";

export interface IterationFault {
  readonly iterable: Type;
  readonly isAsync: boolean;
  /** The call that failed: `__iter__`, `__next__`, or `__getitem__` where `__iter__` is, or may be, missing. */
  readonly at: "start" | "step" | "getitem" | "start-or-getitem";
  readonly fault: DunderFault;
  readonly iterator?: Type | undefined;
}

const OLD_PROTOCOL = "the old-style iteration protocol";
const GETITEM_SIGNATURE = `\`__getitem__\` must be at least as permissive as \`def __getitem__(self, key: int): ...\` to satisfy ${OLD_PROTOCOL}`;

class FaultWriter {
  constructor(
    private readonly cx: Reporter,
    private readonly range: TextRange,
    private readonly fault: IterationFault,
  ) {}

  certain(reason: string): Diagnostic {
    return this.report("is not", reason);
  }

  possible(reason: string): Diagnostic {
    return this.report("may not be", reason);
  }

  /** Adds why the type does not satisfy `Iterable`. */
  explained(diagnostic: Diagnostic): Diagnostic {
    const { file } = resolveStandardModule("ty_extensions._internal") ?? {};
    const protocol =
      file && semantics.topLevelClass(file, this.fault.isAsync ? "AsyncIterable" : "Iterable");
    if (protocol) explainUnassignable(diagnostic, this.fault.iterable, instanceOf(protocol));
    return diagnostic;
  }

  private report(verb: string, reason: string): Diagnostic {
    const { iterable, isAsync } = this.fault;
    const headline = `Object of type \`${show(iterable)}\` ${verb} ${isAsync ? "async-" : ""}iterable`;
    return this.cx.report("not-iterable", this.range, headline).info(reason);
  }
}

export function reportIterationFault(cx: Reporter, range: TextRange, fault: IterationFault): void {
  const writer = new FaultWriter(cx, range, fault);
  switch (fault.at) {
    case "start":
      return reportStart(writer, fault);
    case "step":
      return reportStep(writer, fault);
    case "getitem":
      return void reportGetitem(writer, fault);
    case "start-or-getitem":
      return noteMembersLacking(reportStartOrGetitem(writer, fault), fault.iterable, "__iter__");
  }
}

function reportStart(writer: FaultWriter, { iterable, isAsync, fault }: IterationFault): void {
  const name = isAsync ? "__aiter__" : "__iter__";
  const method = dunderTypeOf(iterable, name);
  switch (fault) {
    case "missing":
      writer.certain(`It has no \`${name}\` method`);
      return;
    case "possibly-missing":
      return noteMembersLacking(
        writer.possible(
          `Its \`${name}\` attribute (with type \`${show(method)}\`) may not be callable`,
        ),
        iterable,
        name,
      );
    case "not-callable":
      writer.certain(
        `Its \`${name}\` attribute has type \`${show(method)}\`, which is not callable`,
      );
      return;
    case "possibly-not-callable":
      writer.possible(
        `Its \`${name}\` attribute (with type \`${show(method)}\`) may not be callable`,
      );
      return;
    case "binding":
      if (method.kind === "union")
        writer
          .explained(writer.possible(`Its \`${name}\` method may have an invalid signature`))
          .info(`Type of \`${name}\` is \`${show(method)}\``)
          .info(`Expected signature for \`${name}\` is \`def ${name}(self): ...\``);
      else
        writer
          .explained(writer.certain(`Its \`${name}\` method has an invalid signature`))
          .info(`Expected signature \`def ${name}(self): ...\``);
  }
}

function reportStep(writer: FaultWriter, { iterator, isAsync, fault }: IterationFault): void {
  const name = isAsync ? "__anext__" : "__next__";
  const start = `Its \`${isAsync ? "__aiter__" : "__iter__"}\` method returns an object of type \`${show(iterator!)}\`, which`;
  switch (fault) {
    case "missing":
      writer.certain(`${start} has no \`${name}\` method`);
      return;
    case "possibly-missing":
      writer.explained(writer.possible(`${start} may not have a \`${name}\` method`));
      return;
    case "not-callable":
      writer.certain(`${start} has a \`${name}\` attribute that is not callable`);
      return;
    case "possibly-not-callable":
      writer.explained(
        writer.possible(`${start} has a \`${name}\` attribute that may not be callable`),
      );
      return;
    case "binding": {
      const diagnostic =
        dunderTypeOf(iterator!, name).kind === "union"
          ? writer.possible(`${start} may have an invalid \`${name}\` method`)
          : writer.certain(`${start} has an invalid \`${name}\` method`);
      writer
        .explained(diagnostic)
        .info(`Expected signature for \`${name}\` is \`def ${name}(self): ...\``);
    }
  }
}

function incorrectGetitem(method: Type): string {
  const subject = method.kind === "union" ? `(with type \`${show(method)}\`) may have` : "has";
  return `its \`__getitem__\` method ${subject} an incorrect signature for ${OLD_PROTOCOL}`;
}

function reportGetitem(writer: FaultWriter, { iterable, fault }: IterationFault): Diagnostic {
  const method = dunderTypeOf(iterable, "__getitem__");
  const start = "It has no `__iter__` method and";
  switch (fault) {
    case "missing":
      return writer.certain("It doesn't have an `__iter__` method or a `__getitem__` method");
    case "possibly-missing":
      return writer.possible(`${start} it may not have a \`__getitem__\` method`);
    case "not-callable":
      return writer.certain(
        `${start} its \`__getitem__\` attribute has type \`${show(method)}\`, which is not callable`,
      );
    case "possibly-not-callable":
      return writer
        .possible(`${start} its \`__getitem__\` attribute is invalid`)
        .info(`\`__getitem__\` has type \`${show(method)}\`, which is not callable`);
    case "binding": {
      const reason = `${start} ${incorrectGetitem(method)}`;
      const diagnostic = method.kind === "union" ? writer.possible(reason) : writer.certain(reason);
      return diagnostic.info(GETITEM_SIGNATURE);
    }
  }
}

function reportStartOrGetitem(
  writer: FaultWriter,
  { iterable, fault }: IterationFault,
): Diagnostic {
  const method = dunderTypeOf(iterable, "__getitem__");
  const start = "It may not have an `__iter__` method";
  switch (fault) {
    case "missing":
      return writer.possible(`${start} and it doesn't have a \`__getitem__\` method`);
    case "possibly-missing":
      return writer.possible(`${start} or a \`__getitem__\` method`);
    case "not-callable":
      return writer.possible(
        `${start} and its \`__getitem__\` attribute has type \`${show(method)}\`, which is not callable`,
      );
    case "possibly-not-callable":
      return writer.possible(
        `${start} and its \`__getitem__\` attribute (with type \`${show(method)}\`) may not be callable`,
      );
    case "binding":
      return writer.possible(`${start} and ${incorrectGetitem(method)}`).info(GETITEM_SIGNATURE);
  }
}
