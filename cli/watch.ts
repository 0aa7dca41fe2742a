import { basename, join } from "node:path";
import { isSitePackages } from "../harness/checkers/external/sandbox.js";
import { PROJECT_FILE } from "../harness/config/project.js";
import { formatRunReport } from "../harness/report/format.js";
import { summaryText } from "../harness/report/summary.js";
import { isSuccess, type RunReport } from "../harness/run/results.js";
import { Runner } from "../harness/run/runner.js";
import { counted } from "../harness/text.js";
import { EXIT_INTERRUPTED } from "./exit-codes.js";
import { runWithProgress } from "./progress.js";
import { prettyOptions, type RunFlags, runOptions } from "./run-flags.js";
import { writeAsAsked } from "./run.js";
import { say } from "./update-messages.js";
import { FileEvents } from "./watch/file-events.js";
import { Keyboard } from "./watch/keyboard.js";
import { LiveResults, type News } from "./watch/live-results.js";

const KEYS = "a run all, f rerun failures, t filter, r review, q quit";
const CTRL_C = "\x03";
const CTRL_D = "\x04";

/** Runs the specs, and again as they change, until the user quits. */
export async function watch(paths: readonly string[], flags: RunFlags): Promise<number> {
  const open = async (): Promise<LiveResults> => {
    const runner = await Runner.open(runOptions(paths, flags));
    runner.suite.select();
    return new LiveResults(runner, (selected) => runWithProgress(runner, selected));
  };
  const live = await open();
  return new Promise((resolve) => new Watch(live, open, flags, resolve).start());
}

class Watch {
  private readonly keyboard = new Keyboard((key) => this.onKey(key));
  private events: FileEvents | undefined;
  /** Work is done one piece at a time, in the order in which it came up. */
  private queue = Promise.resolve();

  constructor(
    private live: LiveResults,
    private readonly open: () => Promise<LiveResults>,
    private readonly flags: RunFlags,
    private readonly finish: (code: number) => void,
  ) {}

  start(): void {
    process.stdout.once("error", () => this.enqueue(() => this.quit()));
    this.enqueue(() => this.begin());
  }

  /** Watching starts before the run, so that no save is missed. */
  private async begin(): Promise<News> {
    const { suite } = this.live.runner;
    const specs = suite
      .existingTargets()
      .map((target) => suite.load(target))
      .flatMap((spec) => ("message" in spec ? [] : spec));
    const { folders, files } = suite.places();
    const used = specs.flatMap((spec) => [
      spec.snapshotFolder(),
      ...spec.libraryPaths.filter((path) => !isSitePackages(path)),
    ]);
    const roots = [
      suite.project?.root ?? suite.cwd,
      ...specs.flatMap(({ projectRoot }) => projectRoot ?? []),
    ];
    await this.events?.close();
    this.events = new FileEvents(
      (changed) => this.enqueue(() => this.onChange(changed)),
      (error) => say([`error: ${String(error)}`]),
    );
    await this.events.start(
      [...folders, ...used],
      [...files, ...roots.map((root) => join(root, PROJECT_FILE))],
    );
    return this.live.runAll(false);
  }

  private async onChange(changed: ReadonlySet<string>): Promise<News | undefined> {
    if (![...changed].some((path) => basename(path) === PROJECT_FILE))
      return this.live.refresh(changed);
    const reopened = await this.open();
    reopened.filter = this.live.filter;
    await this.live.runner.close();
    this.live = reopened;
    return this.begin();
  }

  private onKey(key: string): void {
    if (key === "a" || key === "\r") this.enqueue(() => this.live.runAll(true));
    else if (key === "f") this.enqueue(() => this.live.runFailures());
    else if (key === "t") this.enqueue(() => this.askFilter());
    else if (key === "r") this.enqueue(() => this.review());
    else if (key === "q" || key === CTRL_D) this.enqueue(() => this.quit());
    else if (key === CTRL_C) {
      this.keyboard.release();
      process.exit(EXIT_INTERRUPTED);
    }
  }

  private async askFilter(): Promise<News | undefined> {
    const filter = await this.keyboard.ask("Run tests whose name contains (empty for all): ");
    if (filter === undefined) return undefined;
    this.live.filter = filter.trim() || undefined;
    return this.live.runAll(false);
  }

  private async review(): Promise<News> {
    const { reviewOnTerminal } = await import("./review/interact.js");
    await this.keyboard.lend(() => reviewOnTerminal(this.live.runner, this.live.all.judged));
    return this.live.runAll(false);
  }

  private async quit(): Promise<undefined> {
    this.keyboard.release();
    await this.events?.close();
    await this.live.runner.close();
    this.finish(Number(!isSuccess(this.reportOf(this.live.all))));
  }

  private reportOf({ judged, errors }: News): RunReport {
    return this.live.runner.report(judged, errors);
  }

  /** A failure, such as a broken `mdtest.toml`, is shown, and the watch goes on. */
  private enqueue(work: () => Promise<News | undefined>): void {
    const attempt = async (): Promise<void> => {
      const start = performance.now();
      const news = await work();
      if (news) await this.show(news, performance.now() - start);
    };
    this.queue = this.queue.then(attempt).catch((error: Error) => say([`error: ${error.message}`]));
  }

  private async show(news: News, milliseconds: number): Promise<void> {
    const { flags, live } = this;
    const { judged } = await writeAsAsked(live.runner, news.judged, news.errors, flags);
    const text = await formatRunReport(
      this.reportOf({ ...news, judged }),
      flags.reporter,
      prettyOptions(flags, milliseconds),
    );
    const { summary, errors } = this.reportOf(live.all);
    const scope = live.filter === undefined ? "In all" : `Named \`${live.filter}\``;
    const status = `Ran ${counted(judged.length, "test")}. ${scope}: ${summaryText(summary, errors.length)}. Watching…`;
    process.stdout.write(flags.reporter === "pretty" ? `\n${text}` : text);
    say(this.keyboard.isPresent ? [status, KEYS] : [status]);
  }
}
