// Working memory as a table for each class.

/** The class that the reader chose. Until then, that of the newest element is shown. */
let chosenClass = -1;

/** @param {number} step */
function showMemory(step) {
  const wanted = byId("search").value.trim().toLowerCase();
  const found = fact => `${fact.tag}` === wanted || fact.values.some(value => value.toLowerCase().includes(wanted));
  const tables = memoryAt(step).map(table => wanted ? table.filter(found) : table);
  const shown = chosenClass >= 0 && (!wanted || tables[chosenClass].length) ? chosenClass : newestClass(tables);
  const chip = (table, place) => (table.length > 0 || place === shown) && Object.assign(
    clickable("button", () => { chosenClass = place; showMemory(step); }, run.classes[place].name, " ", h("span.quiet", digits(table.length))),
    { ariaPressed: place === shown });
  fill(byId("memory-title"), step ? `Memory after firing ${numberAt(step)}` : "Memory at the start");
  fill(byId("memory"), h("div.classes", tables.map(chip)),
    tables[shown]?.length ? paged(tables[shown], page => tableView(run.classes[shown], page, step)) : h("p.quiet", "No elements."));
}

/** @param {Fact[][]} tables */
function newestClass(tables) {
  const tags = tables.map(table => table[0]?.tag ?? 0), newest = tags.reduce((a, b) => Math.max(a, b), 0);
  return newest ? tags.indexOf(newest) : -1;
}

/** @param {Class} shown @param {Fact[]} facts @param {number} step */
function tableView({ columns }, facts, step) {
  const row = fact => clickable(step && fact.made === step ? "tr.fresh" : "tr", () => showWhy(fact),
    h("td", h("button.link", `${fact.tag}`)), columns.map((_, i) => h("td", fact.values[i] || h("span.quiet", "nil"))));
  return h("table", h("thead", h("tr", h("th", "tag"), columns.map(column => h("th", `^${column}`)))), h("tbody", facts.map(row)));
}
