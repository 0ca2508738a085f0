// The run, and the questions that the views ask of it. Step 0 is the start, and step n is what
// happened from the nth kept firing until the next.

/** @typedef {{name: string, source: string, position: string}} Rule */
/** @typedef {{name: string, columns: string[], derivedBy?: string[]}} Class */
/** @typedef {{rule: number, tags?: number[], reason: string}} Rival */
/** @typedef {{number: number, rule: number, matched?: number[], more?: number, rivals?: Rival[], moreRivals?: number}} Firing */
/** @typedef {{rule: number, firings: number, partialMatches: number, milliseconds: number, costliest: string}} Cost */
/**
 * @typedef {object} Fact One version of an element.
 * @property {number} tag
 * @property {number} class
 * @property {string[]} values by column; empty or missing for nil
 * @property {number} [previous] the tag of the version that it replaced
 * @property {number} made a step
 * @property {number} [removed] a step
 * @property {boolean} [madeByRule]
 * @property {boolean} [removedByRule]
 * @property {string} [origin]
 */
/** @typedef {{title: string, dropped: number, rules: Rule[], classes: Class[], firings: Firing[], elements: Fact[], profile: Cost[]}} Run */
/** @typedef {{verb: "made" | "modified" | "removed", fact: Fact, old?: Fact, byRule?: boolean}} Change */

/** @returns {Promise<Run>} */
async function readRun() {
  const text = atob(document.getElementById("data").textContent);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  const json = new Response(bytes).body.pipeThrough(new DecompressionStream("gzip"));
  return { rules: [], classes: [], firings: [], elements: [], profile: [], ...await new Response(json).json() };
}

const run = await readRun().catch(error => {
  document.getElementById("summary").textContent = `This browser cannot read the run: ${error.message}`;
  throw error;
});

/** @type {Map<number, Fact>} */
const byTag = new Map();
for (const fact of run.elements) byTag.set(fact.tag, fact);

/** @param {number} step @returns {Firing | undefined} */
const firingAt = step => run.firings[step - 1];

/** @param {number} step */
const numberAt = step => firingAt(step)?.number ?? 0;

/** @param {number} step */
const ruleAt = step => run.rules[firingAt(step).rule];

/** The step of the firing with this number, or of the next that was kept. @param {number} number */
function stepOf(number) {
  return number <= 0 ? 0 : run.firings.findIndex(firing => firing.number >= number) + 1 || run.firings.length;
}

/** The steps at which a rule fired, or with -1 all steps. @param {number} rule */
function stepsOf(rule) {
  const all = Array.from({ length: run.firings.length + 1 }, (_, step) => step);
  return rule < 0 ? all : all.filter(step => firingAt(step)?.rule === rule);
}

/** Working memory after a step, by class, newest first. @param {number} step @returns {Fact[][]} */
function memoryAt(step) {
  const tables = run.classes.map(() => []);
  for (const fact of run.elements) {
    if (fact.made <= step && !(fact.removed <= step)) tables[fact.class].push(fact);
  }
  return tables.map(table => table.reverse());
}

/** @param {number} step @returns {Change[]} */
function changesAt(step) {
  const made = run.elements.filter(fact => fact.made === step);
  const replaced = new Set(made.map(fact => fact.previous));
  const removed = run.elements.filter(fact => fact.removed === step && !replaced.has(fact.tag));
  return [
    ...made.map(fact => ({ verb: fact.previous ? "modified" : "made", fact, old: byTag.get(fact.previous), byRule: fact.madeByRule })),
    ...removed.map(fact => ({ verb: "removed", fact, byRule: fact.removedByRule })),
  ];
}

/** The maintained rules that make its relation, if that is derived. @param {Fact} fact */
const deriversOf = fact => run.classes[fact.class].derivedBy;

/** The tags of the elements from which one was made. @param {Fact} fact */
function causesOf(fact) {
  const matched = fact.madeByRule ? firingAt(fact.made).matched ?? [] : [];
  return [...new Set(fact.previous ? [...matched, fact.previous] : matched)];
}
