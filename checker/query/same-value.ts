/** Structural equality of query results. Values with an `id` are interned, so identity decides. */
export function sameValue(left: unknown, right: unknown): boolean {
  if (left === right) return true;
  if (typeof left !== "object" || typeof right !== "object" || !left || !right) return false;
  if ("id" in left && typeof left.id === "number") return false;
  if (Array.isArray(left)) {
    return (
      Array.isArray(right) &&
      left.length === right.length &&
      left.every((item, at) => sameValue(item, right[at]))
    );
  }
  if (left instanceof Map) return right instanceof Map && sameValue([...left], [...right]);
  if (left instanceof Set) return right instanceof Set && sameValue([...left], [...right]);
  return sameValue(Object.entries(left), Object.entries(right));
}
