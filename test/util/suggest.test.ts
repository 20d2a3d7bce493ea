import fc from "fast-check";
import { didYouMean } from "../../lib/util/suggest";

function distance(a, b) {
  if (a === "" || b === "") return a.length + b.length;
  if (a[0] === b[0]) return distance(a.slice(1), b.slice(1));
  return 1 + Math.min(distance(a.slice(1), b), distance(a, b.slice(1)), distance(a.slice(1), b.slice(1)));
}

test("the suggestion is the first of the nearest candidates, if that is near enough", () => {
  const word = fc.string({ unit: fc.constantFrom("a", "b", "c"), maxLength: 7 });
  fc.assert(
    fc.property(word, fc.array(word, { maxLength: 5 }), fc.nat(3), (typed, candidates, limit) => {
      const least = Math.min(...candidates.map((each) => distance(typed, each)));
      const nearest = candidates.find((each) => distance(typed, each) === least);
      const expected = least <= limit && least < typed.length ? ` Did you mean "${nearest}"?` : "";
      expect(didYouMean(typed, candidates, limit)).toBe(expected);
    }),
    { seed: 1, numRuns: 3000 },
  );
});
