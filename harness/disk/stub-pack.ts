import { openSync, readSync } from "node:fs";

/**
 * Many small files as one: the index's size in eight digits, the index as JSON, and then the texts.
 * A check reads a few of them, so only the index is loaded up front.
 */
interface PackIndex {
  readonly version: number;
  readonly files: readonly (readonly [path: string, byteLength: number])[];
}

export const STUB_PACK_NAME = "stdlib.pack";
const PACK_VERSION = 1;
const HEADER_LENGTH = 8;

export function packFiles(files: ReadonlyMap<string, string>): Buffer {
  const index: PackIndex = {
    version: PACK_VERSION,
    files: [...files].map(([path, text]) => [path, Buffer.byteLength(text)]),
  };
  const json = JSON.stringify(index);
  const header = String(Buffer.byteLength(json)).padStart(HEADER_LENGTH, "0");
  return Buffer.from([header, json, ...files.values()].join(""));
}

/** Each file's path, with a function that reads it. The pack stays open for them. */
export function openPack(packPath: string): [path: string, read: () => string][] {
  const descriptor = openSync(packPath, "r");
  const read = (position: number, length: number): string => {
    const buffer = Buffer.allocUnsafe(length);
    return buffer.toString("utf8", 0, readSync(descriptor, buffer, 0, length, position));
  };
  const indexLength = Number(read(0, HEADER_LENGTH));
  const index = JSON.parse(read(HEADER_LENGTH, indexLength)) as PackIndex;
  if (index.version !== PACK_VERSION) throw new Error(`${packPath} is from another build`);
  let end = HEADER_LENGTH + indexLength;
  return index.files.map(([path, length]) => {
    const start = end;
    end += length;
    return [path, () => read(start, length)];
  });
}
