import { originOf } from "../classes.js";
import { knownClassOfInstance } from "../known-classes.js";
import { isLiteral } from "../literals.js";
import type { IntersectionType, Type, UnionType } from "../model.js";
import type { Printer } from "./printer.js";

/** In a message, a list longer than `limit` shows only its first `shown` entries. */
const UNION_LENGTH = { limit: 5, shown: 3 };
const LITERAL_LENGTH = { limit: 7, shown: 5 };

function shortened(
  entries: readonly string[],
  { limit, shown }: typeof UNION_LENGTH,
  noun: string,
): readonly string[] {
  if (entries.length <= limit) return entries;
  return [...entries.slice(0, shown), `... omitted ${entries.length - shown} ${noun}`];
}

export function needsParentheses(type: Type): boolean {
  switch (type.kind) {
    case "callable":
      return type.signatures.length === 1 && type.signatures[0].form !== "top";
    case "function":
    case "bound-method":
    case "union":
      return true;
    case "known-object":
      return type.object.form === "method-wrapper" || type.object.form === "partial-call";
    case "intersection":
      return type.positive.length + type.negative.length > 1;
    default:
      return false;
  }
}

function operand(printer: Printer, type: Type): string {
  return needsParentheses(type) ? `(${printer.type(type)})` : printer.type(type);
}

/** The members that `float` or `complex` stands for in this union, widest last. */
function numericTower(members: readonly Type[]): Type[] {
  const tower: Type[] = [];
  for (const name of ["int", "float", "complex"]) {
    const member = members.find((each) => knownClassOfInstance(each) === name);
    if (!member) break;
    tower.push(member);
  }
  return tower.length > 1 ? tower : [];
}

function subclassArguments(printer: Printer, instances: readonly Type[]): string[] {
  const tower = numericTower(instances);
  const first = instances.find((each) => tower.includes(each));
  return instances
    .filter((each) => each === first || !tower.includes(each))
    .map((each) => printer.subclassArgument(each === first ? tower[tower.length - 1] : each));
}

/** Literals, `type[...]`s and the numeric tower each print once, where their first member stands. */
export function printUnion(printer: Printer, { members }: UnionType): string {
  const literals = members.filter(isLiteral);
  const subclasses = members.filter((member) => member.kind === "subclass-of");
  const tower = numericTower(members);
  const entries: string[] = [];
  for (const member of members) {
    if (isLiteral(member)) {
      if (member !== literals[0]) continue;
      const values = literals.map((literal) => printer.literalValue(literal));
      entries.push(
        `Literal[${(printer.shorten ? shortened(values, LITERAL_LENGTH, "literals") : values).join(", ")}]`,
      );
    } else if (member.kind === "subclass-of") {
      if (member !== subclasses[0]) continue;
      const names = subclassArguments(
        printer,
        subclasses.map((each) => each.instance),
      );
      entries.push(
        `type[${(printer.shorten ? shortened(names, UNION_LENGTH, "union elements") : names).join(" | ")}]`,
      );
    } else if (tower.includes(member)) {
      const widest = tower[tower.length - 1];
      if (widest.kind === "instance" && member === members.find((each) => tower.includes(each)))
        entries.push(printer.className(originOf(widest.cls)));
    } else entries.push(printMember(printer, member, members));
  }
  return (printer.shorten ? shortened(entries, UNION_LENGTH, "union elements") : entries).join(
    " | ",
  );
}

/** Overloaded functions print without their names, unless two would then look the same. */
function printMember(printer: Printer, member: Type, members: readonly Type[]): string {
  const text = operand(printer, member);
  if (member.kind !== "function" || !text.startsWith("(Overload[")) return text;
  const hasTwin = members.some(
    (other) => other !== member && other.kind === "function" && operand(printer, other) === text,
  );
  return hasTwin ? `(${printer.namedOverloads(member)})` : text;
}

export function printIntersection(
  printer: Printer,
  { positive, negative }: IntersectionType,
): string {
  return [
    ...positive.map((member) => operand(printer, member)),
    ...negative.map((member) => `~${operand(printer, member)}`),
  ].join(" & ");
}
