import type { ParsedModule } from "../syntax/parsed-module.js";
import { parseModule } from "../syntax/parser.js";
import { LATEST_PYTHON_VERSION } from "../text/python-version.js";
import type { SourceFile } from "../text/source-file.js";

/** A stub that is known to be valid and is never checked, so one tree serves every Python version. */
export class BundledStub {
  private parsedModule: ParsedModule | undefined = undefined;

  constructor(readonly source: SourceFile) {}

  get parsed(): ParsedModule {
    return (this.parsedModule ??= parseModule(this.source, {
      pythonVersion: LATEST_PYTHON_VERSION,
      defersClassBodies: true,
    }));
  }
}
