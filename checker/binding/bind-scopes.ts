import type * as ast from "../syntax/ast.js";
import { rangeContains } from "../text/range.js";
import { bindCondition } from "./bind-conditions.js";
import { bindAnnotation, bindExpression, bindOptional, mayBeUnbound } from "./bind-expressions.js";
import { bindBlock } from "./bind-statements.js";
import { bindTarget } from "./bind-targets.js";
import { Binder } from "./binder.js";
import type { NestedSource } from "./definition.js";
import type { Snapshot } from "./flow-state.js";
import { groupByName } from "./group-by-name.js";
import type { Scope } from "./scope.js";
import { hasElements } from "./static-conditions.js";

type Generic = ast.FunctionDef | ast.ClassDef | ast.TypeAlias;

/** Binds a nested scope, and then makes what it assigns outside itself visible in `outer`. */
function bindNested(outer: Binder, scope: Scope, bind: (inner: Binder) => void): Binder {
  const inner = new Binder(outer.index, scope);
  bind(inner);
  inner.finish();
  exportBindings(outer, inner);
  return inner;
}

/** The statements by which a function's body affects what is outside it. Prose may match too. */
const REACHES_OUTSIDE = /\b(?:global|nonlocal|import)\b/;

function canWait({ file, kind, node }: Scope): boolean {
  if (file.source.isStub) return true;
  return kind === "function" && !REACHES_OUTSIDE.test(file.source.text.slice(node.start, node.end));
}

/** Most bodies in an imported module are never looked into, so they wait until someone does. */
function bindBody(outer: Binder, scope: Scope, bind: (inner: Binder) => void): void {
  if (!canWait(scope)) return void bindNested(outer, scope, bind);
  const { index } = outer;
  index.pendingBodies++;
  scope.pendingBody = (): void => {
    index.pendingBodies--;
    const inner = new Binder(index, scope);
    bind(inner);
    inner.finish();
  };
}

function exportBindings(outer: Binder, inner: Binder): void {
  const { scope } = inner;
  const sources = inner.nestedSources.filter(
    ({ place }) =>
      place.isGlobal || !(scope.isFunctionLike && inner.places.get(place.name)?.isLocal),
  );
  for (const place of inner.places.all) {
    if (place.bindings.length === 0 || !(place.isGlobal || place.isNonlocal)) continue;
    if (scope.kind === "comprehension") exportNamedExpression(outer, inner, { scope, place });
    else sources.push({ scope, place });
  }
  if (sources.length === 0) return;
  outer.nestedSources.push(...sources);
  for (const [name, group] of groupByName(sources, ({ place }) => place.name)) {
    const known = outer.places.get(name);
    if (outer.scope.kind === "class" && !known?.isGlobal && !known?.isNonlocal) continue;
    const place = outer.places.add(name);
    const details = { sources: group, isEager: false };
    const definition = outer.create("nested-bindings", place, scope.node, details);
    place.isReassigned = true;
    place.bindings.push(definition);
    outer.assignLasting(place, outer.stateOf(definition));
  }
}

/** `:=` in a comprehension assigns in the scope around it. */
function exportNamedExpression(outer: Binder, inner: Binder, source: NestedSource): void {
  // In these two positions it is a syntax error.
  const { node } = source.scope;
  const generators = "generators" in node ? node.generators : [];
  const isInIterable = source.place.bindings.every((binding) =>
    generators.some(({ iter }) => rangeContains(iter, binding.node)),
  );
  if (outer.scope.kind === "class" || isInIterable) return;
  const place = outer.places.add(source.place.name);
  if (outer.scope.kind === "comprehension" && !place.isLocal) place.isNonlocal = true;
  const details = { sources: [source], isEager: true };
  const definition = outer.create("nested-bindings", place, source.scope.node, details);
  place.isReassigned ||= place.isBound;
  place.isBound = true;
  place.bindings.push(definition);
  const state = outer.stateOf(definition);
  if (mayBeUnbound(inner.flow.bindings(source.place))) outer.assignBeside(place, state);
  else outer.assign(place, state);
}

/** Runs `bind` in the scope of the node's type parameters, if it has any. */
function withTypeParams(binder: Binder, node: Generic, bind: (binder: Binder) => Scope): Scope {
  const { typeParams } = node;
  if (!typeParams) return bind(binder);
  let body!: Scope;
  const scope = binder.openScope("type-params", node);
  bindNested(binder, scope, (inner) => {
    for (const item of typeParams.items) {
      inner.define("type-parameter", inner.places.add(item.name.text), item, {});
      bindOptional(inner, item.bound);
      bindOptional(inner, item.default);
    }
    body = bind(inner);
  });
  return body;
}

function defineGeneric(binder: Binder, node: Generic, body: Scope): void {
  const { places } = binder;
  body.definition =
    node.kind === "FunctionDef"
      ? binder.define("function", places.add(node.name.text), node, {})
      : node.kind === "ClassDef"
        ? binder.define("class", places.add(node.name.text), node, {})
        : binder.define("type-alias", places.add(node.name.name), node, {});
  if (node.typeParams && body.parent) body.parent.definition = body.definition;
}

export function bindFunction(binder: Binder, node: ast.FunctionDef): void {
  const { items } = node.parameters;
  for (const { expression } of node.decorators) bindExpression(binder, expression);
  for (const item of items) bindOptional(binder, item.default);
  const body = withTypeParams(binder, node, (outer) => {
    for (const item of items) bindAnnotation(outer, item.annotation);
    bindAnnotation(outer, node.returns);
    const scope = outer.openScope("function", node);
    bindBody(outer, scope, (inner) => {
      items.forEach((item, index) => {
        const place = inner.places.add(item.name.text);
        place.isParameter = true;
        inner.define("parameter", place, item, { owner: node, index });
      });
      bindBlock(inner, node.body);
    });
    return scope;
  });
  if (node.decorators.length > 0) binder.exits.mayRaise();
  defineGeneric(binder, node, body);
}

export function bindClass(binder: Binder, node: ast.ClassDef): void {
  for (const { expression } of node.decorators) bindExpression(binder, expression);
  const body = withTypeParams(binder, node, (outer) => {
    if (node.arguments) bindExpression(outer, node.arguments);
    const scope = outer.openScope("class", node);
    bindBody(outer, scope, (inner) => bindBlock(inner, node.body));
    return scope;
  });
  binder.exits.mayRaise();
  defineGeneric(binder, node, body);
}

export function bindTypeAlias(binder: Binder, node: ast.TypeAlias): void {
  const body = withTypeParams(binder, node, (outer) => {
    const scope = outer.openScope("type-alias", node);
    bindNested(outer, scope, (inner) => bindExpression(inner, node.value));
    return scope;
  });
  defineGeneric(binder, node, body);
}

export function bindLambda(binder: Binder, node: ast.Lambda): void {
  const { items } = node.parameters;
  for (const item of items) bindOptional(binder, item.default);
  bindNested(binder, binder.openScope("lambda", node), (inner) => {
    items.forEach((item, index) => {
      const place = inner.places.add(item.name.text);
      place.isParameter = true;
      inner.define("lambda-parameter", place, item, { owner: node, index });
    });
    bindExpression(inner, node.body);
  });
}

export function bindComprehension(binder: Binder, node: ast.ComprehensionExpr): void {
  const { generators } = node;
  const elements = node.kind === "DictComp" ? [node.key, node.value] : [node.element];
  const first = generators.at(0);
  if (first) bindExpression(binder, first.iter);
  const before = binder.flow.snapshot();
  const { exits } = bindNested(binder, binder.openScope("comprehension", node), (inner) => {
    const assigns = binder.file.source.text.slice(node.start, node.end).includes(":=");
    const skipped: Snapshot[] = [];
    for (const generator of generators) {
      const { iter, isAsync } = generator;
      const isFirst = generator === first;
      inner.markRange(generator);
      if (!isFirst) bindExpression(inner, iter);
      if (isAsync || hasElements(iter) === undefined) inner.exits.mayRaise();
      const standalone = (isFirst ? binder : inner).standalone(iter);
      const spread = { value: standalone, source: "iterate", isAsync } as const;
      bindTarget(inner, generator.target, spread, (place, target, unpack) =>
        inner.define("comprehension", place, target, { generator, isFirst, standalone, unpack }),
      );
      for (const test of generator.ifs) {
        inner.markRange(test);
        const { whenTrue, whenFalse } = bindCondition(inner, test);
        skipped.push(whenFalse);
        inner.flow.restore(whenTrue);
      }
    }
    for (const element of elements) {
      if (element) inner.markRange(element);
      bindOptional(inner, element);
    }
    if (assigns) inner.flow.merge([...skipped, inner.flow.snapshot()]);
  });
  if (!exits.canRaise) return;
  const after = binder.flow.snapshot();
  for (const snapshot of [before, after]) {
    binder.flow.restore(snapshot);
    binder.exits.mayRaise();
  }
}
