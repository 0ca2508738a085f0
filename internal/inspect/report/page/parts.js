// The parts that views share. Text reaches the page only as text nodes, never as markup.

/** @typedef {Node | string | false | undefined | Content[]} Content */

const pageSize = 50;

/** @param {string} id */
const byId = id => document.getElementById(id);

/** @param {number} n */
const digits = n => n.toLocaleString("en");

/** @param {number} n @param {string} noun */
const count = (n, noun) => `${digits(n)} ${noun}${n === 1 ? "" : "s"}`;

/** @param {HTMLElement} parent @param {...Content} content */
function fill(parent, ...content) {
  parent.replaceChildren(...content.flat(Infinity).filter(Boolean));
  return parent;
}

/** Makes a node such as "td.number". @param {string} selector @param {...Content} content */
function h(selector, ...content) {
  const [name, className] = selector.split(".");
  return fill(Object.assign(document.createElement(name), className && { className }), content);
}

/** @param {string} selector @param {() => void} onclick @param {...Content} content */
const clickable = (selector, onclick, ...content) => Object.assign(h(selector, content), { onclick });

/**
 * Shows a list one page at a time, beginning with the page that holds the item at start.
 * @template T
 * @param {T[]} items @param {(page: T[]) => Content} draw
 */
function paged(items, draw, start = 0) {
  const box = h("div");
  const turn = (label, to) => Object.assign(clickable("button", () => show(to), label), { disabled: to < 0 || to >= items.length });
  const show = from => {
    const page = items.slice(from, from + pageSize);
    const range = `${digits(from + 1)}–${digits(from + page.length)} of ${digits(items.length)}`;
    return fill(box, items.length > pageSize && h("div.pager", turn("‹", from - pageSize), range, turn("›", from + pageSize)), draw(page));
  };
  return show(start - start % pageSize);
}

/** An element as wm prints it, and how it differs from an old version. @param {Fact} fact @param {Fact} [old] */
function factView(fact, old = fact) {
  const { name, columns } = run.classes[fact.class];
  const fields = columns.map((column, i) => {
    const now = fact.values[i] || "nil", before = old.class === fact.class ? old.values[i] || "nil" : now;
    const value = now === before ? fact.values[i] : [h("del", before), " ", h("ins", now)];
    return value && [" ", h("span.attribute", `^${column}`), " ", value];
  });
  return clickable("button.element", () => showWhy(fact), h("span.tag", `${fact.tag}:`), " (", h("b", name), fields, ")");
}

/** @param {number} tag */
const tagView = tag => byTag.has(tag) ? factView(byTag.get(tag)) : h("span.quiet", `${tag}: not recorded`);

/** @param {number} step */
const stepLink = step => clickable("button.link", () => goTo(step), `firing ${numberAt(step)}, ${ruleAt(step).name}`);

const tokens = /(?<comment>;.*)|(?<quoted>\|[^|]*\||"[^"]*")|(?<arrow>-->)|(?<variable><[^\s<>=()]+>)|(?<attribute>\^[^\s(){}]+)|[^]/g;

/** @param {string} source */
function sourceView(source) {
  const view = h("pre");
  for (const token of source.matchAll(tokens)) {
    const kind = Object.keys(token.groups).find(name => token.groups[name]);
    view.append(kind ? h(`span.${kind}`, token[0]) : token[0]);
  }
  view.normalize();
  return view;
}
