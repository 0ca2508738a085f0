// The list of firings, and the chosen one.

/** @param {number[]} steps @param {number} chosen */
function showList(steps, chosen) {
  const entry = step => Object.assign(
    clickable("button.entry", () => goTo(step), h("span.quiet", `${numberAt(step)}`), step ? ruleAt(step).name : h("i", "start")),
    { ariaCurrent: step === chosen, title: step ? ruleAt(step).name : "" });
  fill(byId("list"), paged(steps, page => page.map(entry), steps.indexOf(chosen)));
  byId("list").querySelector("[aria-current=true]").scrollIntoView({ block: "nearest" });
}

/** @param {number} step */
function showFiring(step) {
  const all = changesAt(step), derived = all.filter(change => deriversOf(change.fact));
  const changes = all.filter(change => !deriversOf(change.fact)), input = changes.filter(change => !change.byRule);
  fill(byId("firing"),
    step ? firingView(firingAt(step), changes.filter(change => change.byRule)) : startView(),
    input.length > 0 && listView(step ? "Then, by input or commands" : "Input", input, changeView),
    derived.length > 0 && listView("By maintained rules", derived, changeView));
}

function startView() {
  return [h("h2", "Start"), h("p.quiet", run.firings.length ? "Before the first firing. Step with ← and →." : "No rule fired.")];
}

/** @param {Firing} firing @param {Change[]} changes */
function firingView(firing, changes) {
  const rule = run.rules[firing.rule];
  return [
    h("h2", h("span.quiet", `${firing.number}. `), rule.name), h("p.quiet", rule.position), sourceView(rule.source),
    listView("Matched", firing.matched ?? [], tag => h("div.row", tagView(tag)), "No elements.", firing.more),
    listView("Changed", changes, changeView, "Nothing in working memory."),
    listView("Rivals that it beat", firing.rivals ?? [], rivalView, "No other rule was ready to fire.", firing.moreRivals),
  ];
}

/**
 * @template T
 * @param {string} title @param {T[]} items @param {(item: T) => Content} draw
 */
function listView(title, items, draw, ifEmpty = "", more = 0) {
  return [
    h("h3", title),
    items.length + more ? paged(items, page => page.map(draw)) : h("p.quiet", ifEmpty),
    more > 0 && h("p.quiet", `and ${digits(more)} more`),
  ];
}

/** @param {Change} change */
function changeView({ verb, fact, old }) {
  return h("div.row", h("span.verb", h(`span.${verb}`, verb)), factView(fact, old));
}

/** @param {Rival} rival */
function rivalView({ rule, tags = [], reason }) {
  const link = tag => byTag.has(tag) ? clickable("button.link", () => showWhy(byTag.get(tag)), `${tag}`) : `${tag}`;
  const name = Object.assign(h("b", run.rules[rule].name), { title: run.rules[rule].source });
  return h("div.row", name, h("span", tags.map(tag => [link(tag), " "])), h("span.reason", `lost on ${reason}`));
}
