// Why an element exists: a tree of firings and elements, each branch made when it is opened.

/** @param {Fact} [fact] */
function showWhy(fact) {
  fill(byId("why"), fact
    ? [h("h3", `Why ${fact.tag} exists`), causeView(fact, true), fateView(fact)]
    : [h("h3", "Why it exists"), h("p.quiet", "Click any element to trace it back to the input.")]);
  byId("why").scrollTop = 0;
  if (fact) byId("why").scrollIntoView({ block: "nearest" });
}

/** @param {Fact} fact @param {boolean} open */
function causeView(fact, open) {
  if (deriversOf(fact)) return h("div.node", factView(fact), h("div.quiet", `derived by ${deriversOf(fact).join(" or ")}`));
  const causes = causesOf(fact), verb = fact.previous ? "modified" : "made";
  const how = fact.madeByRule ? [`${verb} by `, stepLink(fact.made)] : `${fact.previous ? "modified by " : ""}input${fact.origin ? ` from ${fact.origin}` : ""}`;
  if (!causes.length) return h("div.node", factView(fact), h("div.quiet", how));
  const branch = h("details", h("summary.quiet", how));
  const grow = () => branch.children.length === 1 && branch.append(branchView(fact, causes));
  if (open) grow();
  return h("div.node", factView(fact), Object.assign(branch, { open, ontoggle: grow }));
}

/** @param {Fact} fact @param {number[]} causes */
function branchView(fact, causes) {
  const more = fact.madeByRule && firingAt(fact.made).more;
  const child = tag => byTag.has(tag) ? causeView(byTag.get(tag), false) : h("div.node", tagView(tag));
  return h("div", paged(causes, page => page.map(child)), more > 0 && h("div.node", h("span.quiet", `and ${digits(more)} more`)));
}

/** @param {Fact} fact */
function fateView(fact) {
  if (fact.removed === undefined) return undefined;
  if (deriversOf(fact)) return h("p.quiet", "Later removed, when it no longer followed.");
  const next = run.elements.find(other => other.previous === fact.tag);
  return h("p.quiet", next ? ["Later replaced with ", clickable("button.link", () => showWhy(next), `${next.tag}`)] : "Later removed",
    " by ", fact.removedByRule ? stepLink(fact.removed) : "input or a command", ".");
}
