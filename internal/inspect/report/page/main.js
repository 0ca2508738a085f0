// Where the reader is in the run, and the controls that move from there.

const timesFired = run.rules.map(() => 0);
for (const firing of run.firings) timesFired[firing.rule]++;

/** The steps that the filter lets through, and the place of the chosen one among them. */
let steps = stepsOf(-1), place = 0;

/** @param {number} to a place in steps */
function moveTo(to) {
  place = Math.max(0, Math.min(to, steps.length - 1));
  const step = steps[place];
  byId("jump").value = numberAt(step);
  Object.assign(byId("slider"), { max: steps.length - 1, value: place });
  byId("first").disabled = byId("previous").disabled = place === 0;
  byId("last").disabled = byId("next").disabled = place === steps.length - 1;
  showList(steps, step);
  showFiring(step);
  showMemory(step);
}

/** Goes to a step, and lifts the filter if that hides it. @param {number} step */
function goTo(step) {
  if (!steps.includes(step)) filterBy(-1);
  moveTo(steps.indexOf(step));
}

/** @param {number} rule or -1 for all */
function filterBy(rule) {
  const from = steps[place];
  steps = stepsOf(rule);
  byId("filter").value = rule;
  moveTo(steps.findIndex(step => step >= from));
}

/** @param {"run" | "profile"} name */
function showTab(name) {
  for (const tab of ["run", "profile"]) {
    byId(tab).hidden = tab !== name;
    byId(`show-${tab}`).ariaPressed = tab === name;
  }
  byId("controls").hidden = name !== "run";
}

function showHeader() {
  const kept = run.firings.length;
  document.title = `${run.title || "Run"} · c5`;
  fill(byId("title"), run.title || "Run");
  fill(byId("summary"), `${count(kept + run.dropped, "firing")} · ${count(run.elements.length, "element version")}`);
  fill(byId("notice"), `This page keeps the first ${digits(kept)} of ${count(kept + run.dropped, "firing")}. `
    + "Working memory stops there too; the profile covers the whole run.").hidden = !run.dropped;
  const options = run.rules.map((rule, i) => timesFired[i] > 0 && new Option(`${rule.name} (${digits(timesFired[i])})`, i));
  fill(byId("filter"), new Option("all rules", -1), options.filter(Boolean).sort((a, b) => a.text.localeCompare(b.text)));
}

function switchTheme() {
  const { style } = document.documentElement;
  const dark = style.colorScheme ? style.colorScheme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  style.colorScheme = dark ? "light" : "dark";
}

const buttons = {
  first: () => moveTo(0), previous: () => moveTo(place - 1), next: () => moveTo(place + 1), last: () => moveTo(Infinity),
  "show-run": () => showTab("run"), "show-profile": () => showTab("profile"), theme: switchTheme,
};

const keys = {
  ArrowLeft: buttons.previous, k: buttons.previous, ArrowRight: buttons.next, j: buttons.next, Home: buttons.first, End: buttons.last,
  g: () => { byId("jump").focus(); byId("jump").select(); }, "/": () => byId("search").focus(),
};

/** @param {KeyboardEvent} event */
function onKey(event) {
  if (event.target.matches("input:not([type=range]), select")) {
    if (event.key === "Escape" || event.key === "Enter" && event.target.matches("input")) event.target.blur();
  } else if (keys[event.key] && !byId("run").hidden && !(event.altKey || event.ctrlKey || event.metaKey)) {
    event.preventDefault();
    keys[event.key]();
  }
}

for (const [id, action] of Object.entries(buttons)) byId(id).onclick = action;
byId("jump").onchange = ({ target }) => goTo(target.value ? stepOf(target.valueAsNumber) : steps[place]);
byId("slider").oninput = ({ target }) => moveTo(target.valueAsNumber);
byId("filter").onchange = ({ target }) => filterBy(Number(target.value));
byId("search").oninput = () => showMemory(steps[place]);
document.onkeydown = onKey;

showHeader();
showProfile("milliseconds");
showWhy();
moveTo(1);
