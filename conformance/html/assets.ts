import { markup } from "./markup.js";

/** How many `.series-N` colours the style sheet has. */
export const SERIES_COLORS = 7;

export const STYLE = markup`<style>
:root { color-scheme: light dark; --page: #fff; --panel: #f5f6f8; --ink: #1c2128; --faint: #59636e;
  --rule: #d8dde3; --pass: #17753a; --fail: #c2262e; --mark: #ffe9e7; --accent: #0b62d0;
  --orange: #b85c00; --violet: #8250df; --teal: #0a7f8c; }
@media (prefers-color-scheme: dark) {
  :root { --page: #11151b; --panel: #1a2029; --ink: #e4e9ef; --faint: #9aa5b1; --rule: #303946;
    --pass: #56c877; --fail: #ff8078; --mark: #43201f; --accent: #62a8ff;
    --orange: #f0a24a; --violet: #bf98ff; --teal: #4fcbd8; }
}
* { box-sizing: border-box; }
[hidden] { display: none !important; }
body { margin: 0 auto; max-width: 68rem; padding: 1rem 1rem 4rem; background: var(--page);
  color: var(--ink); font: 15px/1.5 system-ui, sans-serif; overflow-wrap: anywhere; }
h1 { font-size: 1.6rem; margin: .5rem 0 1rem; }
h2 { font-size: 1.2rem; margin: 2rem 0 .6rem; }
a { color: inherit; }
small, .faint { color: var(--faint); font-weight: normal; }
.filter { position: sticky; top: 0; z-index: 2; display: flex; flex-wrap: wrap; gap: .4rem 1rem;
  align-items: center; padding: .6rem 0; background: var(--page); }
#filter { flex: 1 1 12rem; padding: .45rem .7rem; font: inherit; color: inherit;
  background: var(--panel); border: 1px solid var(--rule); border-radius: 6px; }
.cards { display: grid; grid-template-columns: repeat(auto-fill, minmax(10.5rem, 1fr)); gap: .6rem; }
.card { padding: .7rem .9rem; background: var(--panel); border-radius: 8px; }
.card b { display: block; font-size: 1.5rem; }
.card small { display: block; }
.scroll { overflow-x: auto; }
table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: .25rem .5rem; border-bottom: 1px solid var(--rule); text-align: left; }
td, thead th { white-space: nowrap; }
tbody th { font-weight: normal; min-width: 9rem; }
.matrix td, .matrix thead th + th { text-align: center; }
.matrix tr > :first-child { position: sticky; left: 0; background: var(--page); }
.matrix .group > *, .matrix .group > :first-child { background: var(--panel); font-weight: 600; }
thead small { display: block; }
.pass { color: var(--pass); }
.fail { color: var(--fail); font-weight: 600; }
td.fail { background: var(--mark); }
td.rate { width: 40%; }
.bar { height: .5rem; min-width: 3rem; border-radius: 4px; background: var(--rule); overflow: hidden; }
.bar div { height: 100%; background: var(--pass); }
details { margin: .4rem 0; border: 1px solid var(--rule); border-radius: 8px; scroll-margin-top: 5rem; }
summary { padding: .45rem .8rem; cursor: pointer; }
.failure { display: grid; grid-template-columns: minmax(0, 3fr) minmax(0, 2fr); gap: .4rem 1rem;
  padding: .7rem .8rem; border-top: 1px solid var(--rule); }
.failure p { margin: 0; white-space: pre-wrap; }
pre { margin: 0; overflow-x: auto; background: var(--panel); border-radius: 6px;
  font: 13px/1.5 ui-monospace, monospace; align-self: start; }
pre span { display: block; width: max-content; min-width: 100%; padding-right: .6rem; }
pre span::before { content: attr(data-line); display: inline-block; width: 3.2em; margin-right: 1em;
  text-align: right; color: var(--faint); }
pre .here { background: var(--mark); }
.chart { width: calc(100% - 4rem); height: 15rem; margin: .6rem .5rem 1.6rem 3.5rem; overflow: visible; }
.chart text { fill: var(--faint); font-size: 12px; }
.chart line { stroke: currentColor; stroke-width: 2; }
.chart .grid { stroke: var(--rule); stroke-width: 1; }
.chart circle { fill: currentColor; }
.legend { display: flex; flex-wrap: wrap; gap: .2rem 1.2rem; padding: 0; margin: 0; list-style: none; }
.series-0 { color: var(--accent); } .series-1 { color: var(--orange); }
.series-2 { color: var(--pass); } .series-3 { color: var(--violet); }
.series-4 { color: var(--teal); } .series-5 { color: var(--fail); } .series-6 { color: var(--faint); }
@media (max-width: 44rem) {
  .failure { grid-template-columns: minmax(0, 1fr); }
  table { font-size: 13px; }
  th, td { padding: .25rem .3rem; }
}
</style>`;

export const SCRIPT = markup`<script>
const filter = document.getElementById("filter");
const failingOnly = document.getElementById("failing");
function applyFilter() {
  const words = filter.value.toLowerCase().split(" ").filter(Boolean);
  let shown = 0;
  for (const item of document.querySelectorAll("[data-search]")) {
    const text = item.dataset.search.toLowerCase();
    const excluded = failingOnly.checked && item.dataset.failing === "no";
    item.hidden = excluded || !words.every((word) => text.includes(word));
    if (!item.hidden) shown++;
  }
  for (const group of document.querySelectorAll("[data-group]")) {
    group.hidden = !group.querySelector("[data-search]:not([hidden])");
  }
  document.getElementById("nothing").hidden = shown > 0 || words.length === 0;
}
function openLinkedFailure() {
  const target = document.getElementById(location.hash.slice(1));
  if (target) target.open = true;
}
filter.addEventListener("input", applyFilter);
failingOnly.addEventListener("change", applyFilter);
addEventListener("hashchange", openLinkedFailure);
applyFilter();
openLinkedFailure();
</script>`;
