import { randomUUID } from "node:crypto";
import * as fs from "node:fs";
import { dirname, join, resolve } from "node:path";

/**
 * Replaces a file's content in one step, or leaves it whole. Its mode stays, and a link to it stays
 * a link. `requireUnchanged` is given the present content just before, and may throw.
 */
export function replaceFile(
  path: string,
  bytes: Buffer,
  requireUnchanged: (present: Buffer | undefined) => void,
): void {
  const target = linkTarget(path);
  const stats = fs.statSync(target, { throwIfNoEntry: false });
  // A rename would replace a read-only file too.
  if (stats) fs.accessSync(target, fs.constants.W_OK);
  else fs.mkdirSync(dirname(target), { recursive: true });
  const temporary = join(dirname(target), `.mdtest-${randomUUID()}.tmp`);
  const descriptor = fs.openSync(temporary, "wx");
  try {
    try {
      if (stats && process.getuid?.() === 0) fs.fchownSync(descriptor, stats.uid, stats.gid);
      if (stats) fs.fchmodSync(descriptor, stats.mode);
      fs.writeFileSync(descriptor, bytes);
      fs.fsyncSync(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
    requireUnchanged(fs.existsSync(target) ? fs.readFileSync(target) : undefined);
    fs.renameSync(temporary, target);
  } catch (error) {
    fs.rmSync(temporary, { force: true });
    throw error;
  }
}

function linkTarget(path: string): string {
  if (fs.existsSync(path)) return fs.realpathSync(path);
  const isDangling = fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink();
  return isDangling ? resolve(dirname(path), fs.readlinkSync(path)) : path;
}
