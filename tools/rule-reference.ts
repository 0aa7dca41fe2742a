import { writeFileSync } from "node:fs";
import { ruleReferencePage } from "./rule-reference/page.js";

writeFileSync("docs/rules.md", ruleReferencePage());
