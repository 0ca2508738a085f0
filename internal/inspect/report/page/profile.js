// The cost of each rule.

const measures = { firings: "Firings", partialMatches: "Partial matches", milliseconds: "Time (ms)" };

/** @param {keyof measures} order */
function showProfile(order) {
  const costs = run.profile.toSorted((a, b) => b[order] - a[order]);
  const heading = ([measure, label]) => Object.assign(h("th.number", clickable("button.link", () => showProfile(measure), label)),
    { ariaSort: measure === order ? "descending" : null });
  const table = page => h("table",
    h("thead", h("tr", h("th", "Rule"), Object.entries(measures).map(heading), h("th"), h("th", "Costliest join"))),
    h("tbody", page.map(cost => costView(cost, cost[order] / (costs[0][order] || 1)))));
  fill(byId("profile"), h("h2", "Profile"), costs.length
    ? [h("p.quiet", "Click a heading to sort, or a rule to step through its firings."), paged(costs, table)]
    : h("p.quiet", "No costs were recorded."));
}

/** @param {Cost} cost @param {number} share of the greatest */
function costView(cost, share) {
  const { name } = run.rules[cost.rule], bar = h("div");
  bar.style.width = `${100 * share}%`;
  return h("tr",
    h("td", timesFired[cost.rule] ? clickable("button.link", () => { showTab("run"); filterBy(cost.rule); }, name) : name),
    [digits(cost.firings), digits(cost.partialMatches), cost.milliseconds.toFixed(2)].map(text => h("td.number", text)),
    h("td.share", bar), h("td.quiet", cost.costliest));
}
