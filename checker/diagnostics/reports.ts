import type { FormattedDiagnostic } from "./output.js";
import { printable } from "./style.js";

const GITLAB_SEVERITIES = { fatal: "critical", error: "major", warning: "minor", info: "info" };
const XML_ENTITIES: Record<string, string> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "\n": "&#10;",
};

/** 64-bit FNV-1a. */
function fingerprintOf(text: string): string {
  let hash = 0xcbf29ce484222325n;
  for (let at = 0; at < text.length; at++)
    hash = BigInt.asUintN(64, (hash ^ BigInt(text.charCodeAt(at))) * 0x100000001b3n);
  return hash.toString(16);
}

export function gitlabReport(diagnostics: readonly FormattedDiagnostic[]): string {
  const counts = new Map<string, number>();
  const issues = diagnostics.map(
    ({ id, severity, path, message, line, column, endLine, endColumn }) => {
      // Without the line, so that an issue keeps its identity when code moves.
      const key = `${path}\0${id}\0${message}`;
      const count = (counts.get(key) ?? 0) + 1;
      counts.set(key, count);
      return {
        check_name: id,
        description: `${id}: ${message}`,
        severity: GITLAB_SEVERITIES[severity],
        fingerprint: fingerprintOf(`${key}\0${count}`),
        location: {
          path,
          positions: { begin: { line, column }, end: { line: endLine, column: endColumn } },
        },
      };
    },
  );
  return `${JSON.stringify(issues, undefined, 2)}\n`;
}

function xml(text: string): string {
  return printable(text).replace(/[&<>"\n]/g, (char) => XML_ENTITIES[char]);
}

function junitCase({
  id,
  severity,
  path,
  cell,
  line,
  column,
  message,
}: FormattedDiagnostic): string {
  const inFile = cell === undefined;
  return `        <testcase name="org.mdtest.${id}" classname="${xml(path.replace(/\.\w+$/, ""))}"${inFile ? ` line="${line}" column="${column}"` : ""}>
            <properties>
                <property name="severity" value="${severity}"/>
            </properties>
            <failure message="${xml(message)}">${inFile ? `line ${line}, col ${column}, ` : ""}${xml(message)}</failure>
        </testcase>\n`;
}

function junitSuite(name: string, cases: readonly string[], failures: number): string {
  return `    <testsuite name="${xml(name)}" tests="${cases.length}" disabled="0" errors="0" failures="${failures}" package="org.mdtest">\n${cases.join("")}    </testsuite>\n`;
}

export function junitReport(diagnostics: readonly FormattedDiagnostic[]): string {
  const casesByPath = new Map<string, string[]>();
  for (const diagnostic of diagnostics) {
    const cases = casesByPath.get(diagnostic.path) ?? [];
    cases.push(junitCase(diagnostic));
    casesByPath.set(diagnostic.path, cases);
  }
  const suites = [...casesByPath].map(([path, cases]) => junitSuite(path, cases, cases.length));
  if (suites.length === 0)
    suites.push(
      junitSuite("mdtest", ['        <testcase name="No errors found" classname="mdtest"/>\n'], 0),
    );
  return `<?xml version="1.0" encoding="UTF-8"?>\n<testsuites name="mdtest" tests="${Math.max(1, diagnostics.length)}" failures="${diagnostics.length}" errors="0">\n${suites.join("")}</testsuites>\n`;
}
