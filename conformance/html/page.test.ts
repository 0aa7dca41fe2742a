import { join } from "node:path";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { scratchFolder } from "../../harness/checkers/external/testing.js";
import { findProgram, lacks } from "../../tools/testing/requirements.js";
import { historyEntry } from "../history.js";
import { parseMarks } from "../marks.js";
import { scoreCase, summarize } from "../score.js";
import { specReport } from "../testing.js";
import { renderPage } from "./page.js";

const executablePath = findProgram("chromium");
const MARKUP = `"><img src=x onerror="document.title='run'"></script><b>bold</b>`;

function content() {
  const spec = join(scratchFolder({ "a.md": `before\n${MARKUP}\nafter\n` }), "a.md");
  const failures = [{ line: 2, kind: "unmatched-assertion", message: MARKUP }];
  const specs = specReport(
    [
      [MARKUP, "failed", failures],
      ["Fine", "passed"],
    ],
    spec,
  );
  const files = [
    ["round.py", "a"],
    ["square.py", "b  # E"],
  ].map(([name, line]) =>
    scoreCase({ name, group: "Shapes", lines: [line], marks: parseMarks(name, [line]) }, []),
  );
  const data = {
    version: 1,
    checker: { name: MARKUP, version: "1" },
    summary: summarize(files),
    files,
  };
  const conformance = { kind: "conformance", data };
  const history = ["2030-01-01", "2030-02-01"].map((day) => ({
    ...historyEntry(conformance),
    date: `${day}T00:00:00Z`,
  }));
  return { reports: [specs, conformance], history };
}

describe.skipIf(lacks("Chromium", executablePath))("the HTML report", () => {
  let browser;
  beforeAll(async () => (browser = await chromium.launch({ executablePath })) && undefined);
  afterAll(() => browser.close());

  async function open(options = {}) {
    const page = await browser.newPage(options);
    await page.setContent(renderPage(content()));
    return page;
  }

  test("keeps markup as text, and shows a failure beside its source", async () => {
    const page = await open();
    expect(await page.locator("img, summary b, [src], link").count()).toBe(0);
    expect(await page.title()).toBe("mdtest report");
    const failure = page.locator("details").first();
    expect(await failure.locator("summary").textContent()).toContain(MARKUP);
    expect(await failure.locator("pre span").allTextContents()).toEqual([
      "before",
      MARKUP,
      "after",
    ]);
    expect(await page.locator(".chart circle").count()).toBe(2);
  });

  test("filters rows", async () => {
    const page = await open();
    const rows = () => page.locator(".matrix th[scope=row]:visible").allTextContents();
    await page.fill("#filter", "ROUND");
    expect(await rows()).toEqual(["round.py"]);
    await page.check("#failing");
    expect(await page.isVisible("#nothing")).toBe(true);
    await page.fill("#filter", "");
    expect(await rows()).toEqual(["square.py"]);
  });

  test("fits a narrow screen, and follows the colour scheme", async () => {
    const page = await open({ viewport: { width: 360, height: 700 }, colorScheme: "dark" });
    expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(360);
    const background = () => page.evaluate("getComputedStyle(document.body).backgroundColor");
    expect(await background()).toBe("rgb(17, 21, 27)");
    await page.emulateMedia({ colorScheme: "light" });
    expect(await background()).toBe("rgb(255, 255, 255)");
  });
});
