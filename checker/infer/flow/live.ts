import type { LoopHeaderDefinition, StarImportDefinition } from "../../binding/definition.js";
import { type Defined, type Empty, type PlaceState, UNBOUND } from "../../binding/place-state.js";
import { query } from "../../query/query.js";
import { defineTable, isLocal, newId } from "../../query/store.js";
import { starImportedSymbol } from "../imports/star.js";
import { anyPath, extendPath, type Path } from "./narrowing-paths.js";
import { isReachable } from "./reachability.js";

/** A definition, or the lack of one, that can reach a point, with the conditions on its way. */
export interface Live {
  readonly source: Defined | Group | Empty;
  readonly path: Path;
}

/** Many bindings of a name that are carried on as one, under the last of them. Interned. */
export interface Group extends Defined {
  readonly members: readonly Live[];
}

/** More bindings than this become a group, so that a long run of conditional ones stays linear. */
const MAX_SEPARATE_BINDINGS = 32;

const internedGroups = defineTable<string, Group>();

const ONLY_UNBOUND: readonly Live[] = [{ source: UNBOUND, path: undefined }];

/** What reaches the point of this state, in the order of binding. Empty while a cycle starts. */
export function liveIn(state: PlaceState): readonly Live[] {
  switch (state.kind) {
    case "unbound":
      return ONLY_UNBOUND;
    case "deleted":
      return [{ source: state, path: undefined }];
    case "defined": {
      const { kind } = state.definition;
      if (kind !== "loop-header" && kind !== "star-import")
        return [{ source: state, path: undefined }];
      return resolve(state);
    }
    default:
      return resolve(state);
  }
}

const resolve: (state: PlaceState) => readonly Live[] = query(
  (state: PlaceState): readonly Live[] => {
    switch (state.kind) {
      case "narrowed":
        return liveIn(state.previous).map(({ source, path }) => ({
          source,
          path: extendPath(path, state),
        }));
      case "joined":
        return mergeLive(state.states.filter((_, at) => isReachable(state.edges[at])).map(liveIn));
      case "defined":
        if (state.definition.kind === "loop-header") return throughLoop(state, state.definition);
        if (state.definition.kind === "star-import") return throughStar(state, state.definition);
    }
    return liveIn(state);
  },
  { initial: (state) => (state.kind === "defined" ? [{ source: state, path: undefined }] : []) },
);

function mergeLive(lists: readonly (readonly Live[])[]): readonly Live[] {
  if (lists.length > 0 && lists.every((list) => list === lists[0])) return lists[0];
  const bySource = new Map<Defined | Empty, Live[]>();
  for (const list of lists) {
    for (const live of list) {
      const group = bySource.get(live.source);
      if (group) group.push(live);
      else bySource.set(live.source, [live]);
    }
  }
  const merged: Live[] = [];
  for (const [source, group] of bySource) {
    merged.push(
      group.length === 1 ? group[0] : { source, path: anyPath(group.map(({ path }) => path)) },
    );
  }
  merged.sort((left, right) => left.source.order - right.source.order);
  return merged.length > MAX_SEPARATE_BINDINGS ? grouped(merged) : merged;
}

function grouped(live: readonly Live[]): readonly Live[] {
  const members = live.filter(({ source }) => source.kind === "defined");
  const last = members.at(-1)?.source;
  if (last?.kind !== "defined" || last.isDeclaration || last.definition.place.parent) return live;
  const table = internedGroups(isLocal(last));
  const key = members.map(({ source, path }) => `${source.id}<${path?.id}`).join();
  let group = table.get(key);
  if (!group) table.set(key, (group = { ...last, id: newId(isLocal(last)), members }));
  return [
    ...live.filter(({ source }) => source.kind !== "defined"),
    { source: group, path: undefined },
  ];
}

/** What the loop's own body binds or deletes, and carries round to its head. */
export function liveOnBackEdge({ backEdge, firstOrder }: LoopHeaderDefinition): readonly Live[] {
  if (!isReachable(backEdge.reachability)) return [];
  return liveIn(backEdge.state).filter(({ source }) => source.order >= firstOrder);
}

function throughLoop(state: Defined, header: LoopHeaderDefinition): readonly Live[] {
  // A place that is never deleted needs no look at the back edge yet: the header's type takes that.
  if (!header.place.isDeleted && header.place.parent === undefined)
    return [{ source: state, path: undefined }];
  const carried = liveOnBackEdge(header);
  const live: Live[] = [];
  if (carried.some(({ source }) => source.kind === "deleted"))
    live.push({ source: UNBOUND, path: undefined });
  if (carried.some(({ source }) => source.kind === "defined"))
    live.push({ source: state, path: undefined });
  return live;
}

/** A star import shadows what came before only if the module does export the name. */
function throughStar(state: Defined, definition: StarImportDefinition): readonly Live[] {
  const { type, possiblyUndefined } = starImportedSymbol(definition);
  const own: Live = { source: state, path: undefined };
  if (type && !possiblyUndefined) return [own];
  const earlier = liveIn(state.isDeclaration ? definition.declarations : definition.shadows);
  return type ? [...earlier, own] : earlier;
}
