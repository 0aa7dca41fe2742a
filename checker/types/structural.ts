import { derived, interner, key } from "../query/intern.js";
import {
  type ClassType,
  flagsOf,
  type Materialization,
  type ProtocolType,
  type SynthesizedMember,
  type TypedDictSchema,
  type TypedDictType,
} from "./model.js";

const internProtocol = interner<ProtocolType>();
const internTypedDict = interner<TypedDictType>();

export const protocolOfClass = derived((cls: ClassType, id): ProtocolType => ({
  kind: "protocol",
  id,
  flags: cls.flags,
  cls,
  members: undefined,
  materialization: undefined,
}));

export const typedDictOfClass = derived((cls: ClassType, id): TypedDictType => ({
  kind: "typed-dict",
  id,
  flags: cls.flags,
  cls,
  schema: undefined,
  materialization: undefined,
}));

export function materializedProtocol(
  cls: ClassType,
  materialization: Materialization | undefined,
): ProtocolType {
  if (!materialization) return protocolOfClass(cls);
  return internProtocol(key().ref(cls).tag(materialization), (id) => ({
    ...protocolOfClass(cls),
    id,
    materialization,
  }));
}

export function materializedTypedDict(
  cls: ClassType,
  materialization: Materialization | undefined,
): TypedDictType {
  if (!materialization) return typedDictOfClass(cls);
  return internTypedDict(key().ref(cls).tag(materialization), (id) => ({
    ...typedDictOfClass(cls),
    id,
    materialization,
  }));
}

export function synthesizedProtocol(members: ReadonlyMap<string, SynthesizedMember>): ProtocolType {
  const sorted = new Map([...members].sort(([left], [right]) => (left < right ? -1 : 1)));
  return internProtocol(key().data(sorted), (id) => ({
    kind: "protocol",
    id,
    flags: flagsOf([...sorted.values()].map((member) => member.type)),
    cls: undefined,
    members: sorted,
    materialization: undefined,
  }));
}

export function synthesizedTypedDict(schema: TypedDictSchema): TypedDictType {
  return internTypedDict(key().data(schema), (id) => ({
    kind: "typed-dict",
    id,
    flags: flagsOf([...schema.items.values(), schema.extraItems].map((item) => item?.type)),
    cls: undefined,
    schema,
    materialization: undefined,
  }));
}
