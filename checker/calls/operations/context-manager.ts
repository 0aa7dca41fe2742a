import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { query2 } from "../../query/query.js";
import { isDisjointFrom } from "../../relations/index.js";
import { resolveAlias } from "../../types/aliases.js";
import { UNKNOWN } from "../../types/atoms.js";
import { show } from "../../types/display.js";
import { knownClassOfInstance, knownInstance, noneType } from "../../types/known-classes.js";
import { subclassOf } from "../../types/meta.js";
import type { Type } from "../../types/model.js";
import { isPositional, type Signature } from "../../types/signature.js";
import { membersOf } from "../../types/union.js";
import { asCallables, type DunderResult } from "../index.js";
import { awaitedType } from "./await.js";
import { callWith, dunderLookup, noteMembersLacking, type Report } from "./dunders.js";

interface MethodCall {
  readonly name: string;
  readonly result: DunderResult;
  /** For `async with`, the method returns something that cannot be awaited. */
  readonly isUnawaitable: boolean;
}

function methodNames(isAsync: boolean): readonly [enter: string, exit: string] {
  return isAsync ? ["__aenter__", "__aexit__"] : ["__enter__", "__exit__"];
}

function callMethods(manager: Type, isAsync: boolean): MethodCall[] {
  const none = noneType();
  return methodNames(isAsync).map((name, at) => {
    const result = at === 0 ? callWith(manager, name) : callWith(manager, name, none, none, none);
    const returned = result.status === "failed" ? undefined : result.returnType;
    return { name, result, isUnawaitable: isAsync && !!returned && !awaitedType(returned) };
  });
}

/** What `with manager as target` binds, and how to report that the manager is none. */
export function enterContext(
  manager: Type,
  isAsync: boolean,
): { type: Type; report: Report | undefined } {
  const calls = callMethods(manager, isAsync);
  const { status, returnType = UNKNOWN } = calls[0].result;
  const type = isAsync && status !== "failed" ? (awaitedType(returnType) ?? UNKNOWN) : returnType;
  if (calls.every((call) => call.result.status === "ok" && !call.isUnawaitable))
    return { type, report: undefined };
  return {
    type,
    report: (cx, range) => {
      const start = `Object of type \`${show(manager)}\` cannot be used with \`${isAsync ? "async with" : "with"}\``;
      const headline = `${start} because ${describeFaults(calls)}`;
      addNotes(cx.report("invalid-context-manager", range, headline), manager, calls, isAsync);
    },
  };
}

function listNames(calls: readonly MethodCall[], conjunction = "and"): string {
  return calls.map((call) => `\`${call.name}\``).join(` ${conjunction} `);
}

function describeCalls(calls: readonly MethodCall[]): string {
  switch (calls[0].result.status) {
    case "missing":
      return `it does not implement ${listNames(calls)}`;
    case "possibly-missing":
      return calls.length > 1
        ? `the methods ${listNames(calls)} are possibly missing`
        : `the method ${listNames(calls)} may be missing`;
    default:
      return `it does not correctly implement ${listNames(calls, "or")}`;
  }
}

function describeFaults(calls: readonly MethodCall[]): string {
  const failed = calls.filter((call) => call.result.status !== "ok");
  const unawaitable = calls.filter((call) => call.isUnawaitable);
  const isAlike = failed.length === 2 && failed[0].result.status === failed[1].result.status;
  if (isAlike && unawaitable.length > 0)
    return `${listNames(calls)} may be missing or return non-awaitables`;
  const parts = isAlike ? [describeCalls(failed)] : failed.map((call) => describeCalls([call]));
  if (unawaitable.length === 1)
    parts.push(`${listNames(unawaitable)} does not return an awaitable`);
  if (unawaitable.length === 2) parts.push(`${listNames(unawaitable)} do not return awaitables`);
  return parts.join(", and ");
}

function addNotes(
  diagnostic: Diagnostic,
  manager: Type,
  calls: readonly MethodCall[],
  isAsync: boolean,
): void {
  const uncertain = calls.filter((call) => call.result.status === "possibly-missing");
  noteMembersLacking(diagnostic, manager, ...uncertain.map((call) => call.name));
  const unawaitable = calls.filter((call) => call.isUnawaitable);
  for (const { name, result } of unawaitable)
    diagnostic.info(`\`${name}\` returns \`${show(result.returnType!)}\`, which is not awaitable`);
  if (unawaitable.length > 0)
    diagnostic.info(
      `Consider declaring the method${unawaitable.length > 1 ? "s" : ""} with \`async def\``,
    );
  if (methodNames(!isAsync).some((name) => dunderLookup(manager, name).possiblyUndefined)) return;
  diagnostic
    .info(
      `Objects of type \`${show(manager)}\` can be used as ${isAsync ? "sync" : "async"} context managers`,
    )
    .info(`Consider using \`${isAsync ? "with" : "async with"}\` here`);
}

/** Whether an overload of `__exit__` can be the one that is called with an exception. */
function acceptsException({ parameters }: Signature): boolean {
  const exception = knownInstance("BaseException");
  return [subclassOf(exception), exception].every((given, at) => {
    const param = parameters[at];
    return !param || !isPositional(param) || !isDisjointFrom(param.type, given);
  });
}

function isSwallowing(returned: Type | undefined): boolean {
  const type = returned && resolveAlias(returned);
  if (!type) return false;
  return type.kind === "bool-literal" ? type.value : knownClassOfInstance(type) === "bool";
}

/** As the typing specification has it, only `bool` and `Literal[True]` signal that `__exit__` may swallow. */
export const mayExitSwallow: (manager: Type, isAsync: boolean) => boolean = query2(
  (manager: Type, isAsync: boolean) =>
    membersOf(resolveAlias(manager)).some((member) => {
      const exit = dunderLookup(member, methodNames(isAsync)[1]).type;
      const signatures = (exit && asCallables(exit))?.flatMap((each) => each.signatures) ?? [];
      return signatures.some(
        (each) =>
          isSwallowing(isAsync ? awaitedType(each.returnType) : each.returnType) &&
          acceptsException(each),
      );
    }),
  { initial: () => false },
);
