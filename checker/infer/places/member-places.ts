/** Narrowing of `a.b` and `a[0]`, by conditions and by assignments. */
import type { Definition } from "../../binding/definition.js";
import { bindingsIn } from "../../binding/flow-state.js";
import { type Place, placeKey, rootName } from "../../binding/place.js";
import { originOf, UNBOUND } from "../../binding/place-state.js";
import type { Scope } from "../../binding/scope.js";
import { subscriptType } from "../../calls/operations/index.js";
import { assignmentNarrows, memberOf } from "../../members/index.js";
import { isAssignableTo } from "../../relations/index.js";
import type * as ast from "../../syntax/ast.js";
import { resolveAlias } from "../../types/aliases.js";
import { Mode } from "../../types/inference-context.js";
import { knownClassOfInstance, type KnownClassName } from "../../types/known-classes.js";
import type { Type } from "../../types/model.js";
import { union } from "../../types/union.js";
import { Inference } from "../context.js";
import { type Live, liveIn } from "../flow/live.js";
import { narrowAlong } from "../flow/narrowing-paths.js";
import { valueOf } from "./definition-types.js";

type Member = ast.Attribute | ast.Subscript;

/** Classes that are known to give back the item that was stored. */
const PLAIN_CONTAINERS = new Set<KnownClassName | undefined>([
  "list",
  "dict",
  "bytearray",
  "defaultdict",
  "ChainMap",
  "Counter",
  "deque",
  "OrderedDict",
]);

export function loadMemberPlace(cx: Inference, expr: Member, fallback: () => Type): Type {
  const declared = fallback();
  if (cx.mode.flags & (Mode.Deferred | Mode.InStringAnnotation)) return declared;
  const use = cx.index.uses.get(expr);
  const { scope } = cx;
  const mayInherit = scope.isEager && scope.parent !== undefined;
  if (!use && !mayInherit) return declared;

  const stored = (definition: Definition): Type =>
    keepsValue(cx.typeOf(expr.value), expr) ? storedValue(definition, declared) : declared;
  const combine = (live: readonly Live[], unassigned: () => Type): Type =>
    live.length === 0
      ? declared
      : union(
          live.map(({ source, path }) =>
            narrowAlong(
              path,
              source.kind === "defined"
                ? stored(source.definition)
                : source === UNBOUND
                  ? unassigned()
                  : declared,
            ),
          ),
        );

  /** What holds where the eager scope `inner` starts. */
  const inherited = (inner: Scope, key: string, root: string): Type => {
    const outer = inner.parent;
    if (!outer || !inner.isEager) return declared;
    const rootPlace = outer.places.get(root);
    const place = outer.places.get(key);
    if (outer.kind === "class" && rootPlace?.isLocal) {
      // The class's own variable is not visible here, so assigning it forgets nothing.
      const last = place?.bindings.findLast(({ id }) => id < inner.id);
      return last ? stored(last) : place ? inherited(outer, key, root) : declared;
    }
    const further = (): Type =>
      isRebound(outer, key, inner) ? declared : inherited(outer, key, root);
    return place ? combine(liveIn(bindingsIn(inner.entry.slots, place)), further) : further();
  };
  const fromOutside = (): Type => {
    const key = mayInherit ? placeKey(expr) : undefined;
    if (key === undefined || hasAssignedParent(cx, expr)) return declared;
    return inherited(scope, key, rootName(expr) ?? "");
  };
  return use ? combine(liveIn(use.state), fromOutside) : fromOutside();
}

function hasAssignedParent(cx: Inference, expr: Member): boolean {
  const parent = expr.value;
  const use = cx.index.uses.get(parent);
  if (
    parent.kind === "Named" ||
    (use && liveIn(use.state).some(({ source }) => source !== UNBOUND))
  )
    return true;
  return (
    (parent.kind === "Attribute" || parent.kind === "Subscript") && hasAssignedParent(cx, parent)
  );
}

/** Whether `scope` has assigned something that the place `key` starts with, by the time `inner` runs. */
function isRebound(scope: Scope, key: string, inner: Scope): boolean {
  const isAssigned = (place: Place | undefined): boolean =>
    place !== undefined && originOf(bindingsIn(inner.entry.slots, place)) !== UNBOUND;
  return [...key.matchAll(/[.[]/g)].some(({ index }) =>
    isAssigned(scope.places.get(key.slice(0, index))),
  );
}

function keepsValue(receiver: Type, expr: Member): boolean {
  return expr.kind === "Attribute"
    ? assignmentNarrows(receiver, expr.attr.text)
    : keepsItems(receiver);
}

function keepsItems(given: Type): boolean {
  const container = resolveAlias(given);
  if (container.kind === "union") return container.members.every(keepsItems);
  if (container.kind === "intersection") return container.positive.some(keepsItems);
  return container.kind === "typed-dict" || PLAIN_CONTAINERS.has(knownClassOfInstance(container));
}

/** The type of the attribute or item that a definition assigns. */
export function declaredMemberType({ node, scope }: Definition): Type | undefined {
  if (node.kind !== "Attribute" && node.kind !== "Subscript") return undefined;
  const cx = new Inference(scope);
  const receiver = cx.infer(node.value);
  if (node.kind === "Subscript")
    return keepsItems(receiver) ? subscriptType(receiver, cx.infer(node.slice)) : undefined;
  return memberOf(receiver, node.attr.text).type;
}

/** The item that a definition leaves in its place. A display's items count only if the display is kept. */
function storedValue(definition: Definition, declared: Type): Type {
  const outer = definition.kind === "dict-key" ? definition.assignment : undefined;
  if (outer && !isKeptAsAssigned(outer)) return declared;
  const value = valueOf(definition);
  return isAssignableTo(value, declared) ? value : declared;
}

function isKeptAsAssigned(definition: Definition): boolean {
  const { node, scope } = definition;
  if (node.kind !== "Attribute" && node.kind !== "Subscript") return true;
  return keepsValue(new Inference(scope).infer(node.value), node);
}

/** For `f(**options)`: the keys that were assigned on the way here, with their types. */
export function knownItemsOf(cx: Inference, mapping: ast.Expr, declared: Type): Map<string, Type> {
  const items = new Map<string, Type>();
  const slots = cx.index.spreadStates.get(mapping);
  const place = cx.index.uses.get(mapping)?.place;
  // Values that are declared gradual fit any parameter, whatever was stored.
  if (declared.kind === "dynamic") return items;
  if (!slots || !place || !keepsItems(cx.typeOf(mapping))) return items;
  for (const member of place.members) {
    const step = member.name.slice(place.name.length);
    if (!step.startsWith('["')) continue;
    const types = liveIn(bindingsIn(slots, member)).map(({ source, path }) =>
      narrowAlong(
        path,
        source.kind === "defined" ? storedValue(source.definition, declared) : declared,
      ),
    );
    if (types.length > 0) items.set(JSON.parse(step.slice(1, -1)) as string, union(types));
  }
  return items;
}
