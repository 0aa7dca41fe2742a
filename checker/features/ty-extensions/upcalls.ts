import type { PythonFile } from "../../binding/python-file.js";

/** What `ty_extensions` asks of inference. `checker/wiring/relations.ts` supplies it. */
export interface ExtensionUpcalls {
  /** The names in a module's `__all__`, if it has one that is understood. */
  dunderAllOf(file: PythonFile): Iterable<string> | undefined;
}

export const upcalls = {} as ExtensionUpcalls;
