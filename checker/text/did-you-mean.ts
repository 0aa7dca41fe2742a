import { distance } from "fastest-levenshtein";

/** The candidate that `typed` most likely misspells, if any is near enough. */
export function closestMatch(typed: string, candidates: Iterable<string>): string | undefined {
  let best: string | undefined;
  let bestDistance = Math.max(2, Math.floor(typed.length / 3)) + 1;
  for (const candidate of candidates) {
    const apart = distance(typed.toLowerCase(), candidate.toLowerCase());
    if (apart < bestDistance && apart < Math.max(typed.length, candidate.length)) {
      best = candidate;
      bestDistance = apart;
    }
  }
  return best;
}
