/** Each thread warms up its code and infers shared imports anew, which this much source repays. */
const BYTES_PER_THREAD = 700_000;

/** Until a thread has had this much source, V8's compiler and collector keep a second core busy. */
const BYTES_TO_WARM_UP = 3_000_000;

/** How many threads should check this much source. A `limit` is the user's, and stands for the cores. */
export function threadCount(bytes: number, cores: number, limit: number | undefined): number {
  const affordable = limit ?? Math.min(cores, Math.max(cores / 2, bytes / BYTES_TO_WARM_UP));
  return Math.max(1, Math.min(Math.ceil(bytes / BYTES_PER_THREAD), Math.floor(affordable)));
}
