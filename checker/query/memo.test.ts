import { expect, test } from "vitest";
import { Assumption } from "./engine.js";
import { interner, key } from "./intern.js";
import { memo } from "./memo.js";
import { query } from "./query.js";
import { type Keyed, Layer, newId, withLayers } from "./store.js";

function withKey(work: (owner: Keyed) => void): void {
  withLayers(new Layer(false), new Layer(true), () => work({ id: newId(true) }));
}

test("a memo computes a settled value once", () => {
  const fresh = memo(() => ({}));
  withKey((owner) => expect(fresh(owner)).toBe(fresh(owner)));
});

test("a memo does not keep a cycle's guess", () => {
  const boxed = memo((owner: Keyed) => ({ value: count(owner) }));
  const count: (owner: Keyed) => number = query((owner) => Math.min(boxed(owner).value + 1, 3), {
    initial: () => 0,
  });
  withKey((owner) => expect([count(owner), boxed(owner).value]).toEqual([3, 3]));
});

test("a memo does not keep what rests on an assumption", () => {
  const assumed = new Assumption<Keyed, string>();
  const read = memo((owner: Keyed) => ({ value: assumed.get(owner) }));
  withKey((owner) => {
    expect(assumed.during(owner, "guess", () => read(owner).value)).toBe("guess");
    expect(read(owner).value).toBeUndefined();
  });
});

test("keys with one hash are still told apart", () => {
  const intern = interner<Keyed>();
  withKey((owner) => {
    const make = (name: string) => intern(key().ref(owner).minor(name), (id) => ({ id }));
    const first = make("first");
    expect(make("second")).not.toBe(first);
    expect(make("first")).toBe(first);
  });
});
