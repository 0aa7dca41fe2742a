import { checkFile } from "./checks/check-file.js";
import { Diagnostic } from "./diagnostics/diagnostic.js";
import type { FileSystem } from "./modules/file-system.js";
import { Program } from "./modules/program.js";
import { affectsStandardLibrary, searchPathsOf } from "./modules/search-paths.js";
import type { ProgramSettings } from "./modules/settings.js";
import { StandardLibrary, Typeshed } from "./modules/standard-library.js";
import { forgetCyclicResults } from "./query/engine.js";
import { CHARACTER_NAMES_PATH, provideCharacterNames } from "./syntax/lexer/character-names.js";
import { connectLayers } from "./wiring/index.js";

/** A base layer only grows, with the literals of each program. Past this many entities it starts afresh. */
const MAX_BASE_LAYER_SIZE = 100_000;

/** Specs use a handful of environments; beyond this many, the least recently used one is dropped. */
const MAX_WARM_LIBRARIES = 16;

/** A program that is ready to be checked. It keeps what it learns, so its files must not change. */
export interface OpenProgram {
  /** The diagnostics of the file at `path`. Throws only on a fault in the checker itself. */
  checkFile(path: string): Diagnostic[];
}

/** Checks any number of programs, and shares the work on the standard library between them. */
export class TypeChecker {
  private readonly bundledTypeshed: Typeshed;
  private readonly warmLibraries = new Map<string, StandardLibrary>();

  /** `stubs` holds the bundled standard library, under `stdlib/`, and Unicode's character names. */
  constructor(stubs: FileSystem) {
    connectLayers();
    provideCharacterNames(() => stubs.readText(CHARACTER_NAMES_PATH));
    this.bundledTypeshed = Typeshed.bundled(stubs);
  }

  /** Throws a `ConfigurationError` if the settings name an unusable typeshed or environment. */
  openProgram(fileSystem: FileSystem, settings: ProgramSettings): OpenProgram {
    let program = this.createProgram(fileSystem, settings);
    return {
      checkFile: (path) => {
        if (program.library.isDamaged) program = this.createProgram(fileSystem, settings);
        try {
          return program.activate(() => checkPath(program, path));
        } catch (error) {
          // Queries that were cut short may have left either layer half written.
          program.library.isDamaged = true;
          throw error;
        } finally {
          forgetCyclicResults();
        }
      },
    };
  }

  /** The program itself, for tools and tests that look below diagnostics. */
  createProgram(fileSystem: FileSystem, settings: ProgramSettings): Program {
    const typeshed =
      settings.typeshed === undefined
        ? this.bundledTypeshed
        : Typeshed.custom(fileSystem, settings.typeshed);
    const searchPaths = searchPathsOf(fileSystem, settings, typeshed);
    if (typeshed === this.bundledTypeshed && !affectsStandardLibrary(searchPaths, typeshed)) {
      return new Program(fileSystem, settings, searchPaths, this.sharedLibrary(settings));
    }
    const library = new StandardLibrary(typeshed, settings.pythonVersion);
    const program = new Program(fileSystem, settings, searchPaths, library);
    library.program = program;
    return program;
  }

  private sharedLibrary(settings: ProgramSettings): StandardLibrary {
    const key = environmentKey(settings);
    let library = this.warmLibraries.get(key);
    if (!library || library.isDamaged || library.layer.size > MAX_BASE_LAYER_SIZE) {
      library = new StandardLibrary(this.bundledTypeshed, settings.pythonVersion);
    }
    this.warmLibraries.delete(key);
    this.warmLibraries.set(key, library);
    if (this.warmLibraries.size > MAX_WARM_LIBRARIES) {
      const [oldest] = this.warmLibraries.keys();
      this.warmLibraries.delete(oldest);
    }
    return library;
  }
}

/** Every setting that can change a type in the standard library. */
function environmentKey({ pythonVersion, pythonPlatform, analysis }: ProgramSettings): string {
  return [
    pythonVersion,
    pythonPlatform,
    analysis.strictGenericNarrowing,
    analysis.strictEqualitySemantics,
    analysis.draftCallableUnpack,
    analysis.draftKwargsTypeVar,
  ].join();
}

function checkPath(program: Program, path: string): Diagnostic[] {
  const file = program.fileAt(path);
  if (file.readError === undefined) return checkFile(file);
  const span = { file: file.source, start: 0, end: 0 };
  return [new Diagnostic("io", span, `Failed to read file: ${file.readError}`)];
}
