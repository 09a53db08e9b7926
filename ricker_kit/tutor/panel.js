// The browser's end of a panel: see panel.py. A part that has not changed keeps its element, and so its text and focus.

const WAITING = "Waiting for Python. If nothing else is running, run this cell again.";
// Each panel loads its own copy of this file, so a counter would give two boxes one id.
const newId = () => `ricker-${Math.random().toString(36).slice(2)}`;

function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

const row = (...children) => make("div", { className: "ricker-buttons" }, ...children);
const button = (innerHTML, onclick) => make("button", { type: "button", innerHTML, onclick });

const KINDS = {
  words: ({ html }) => make("div", { innerHTML: html, tabIndex: -1 }),

  buttons({ key, labels, chosen, stacked }, send) {
    const group = row();
    group.classList.toggle("ricker-stacked", stacked);
    for (const [value, label] of labels) {
      const one = button(label, () => send(key, value));
      if (stacked) one.setAttribute("aria-pressed", value === chosen);
      group.append(one);
    }
    return group;
  },

  slider({ key, label, span: [min, max, step], button: words }, send) {
    const range = make("input", { type: "range", id: newId(), min, max, step });
    range.value = min;
    const value = make("output", {}, range.value);
    range.oninput = () => (value.textContent = range.value);
    const commit = button(words, () => send(key, Number(range.value)));
    range.onkeydown = (event) => {
      if (event.key === "Enter" && !event.shiftKey) commit.click();
    };
    return row(make("label", { htmlFor: range.id }, label), range, value, commit);
  },

  ordering({ key, lines, button: words }, send) {
    const list = make("ol", { className: "ricker-order" });
    const said = make("div", { className: "ricker-unseen", role: "status" });
    for (const [name, innerHTML] of lines) {
      const item = make("li");
      item.dataset.name = name;
      const mover = (arrow, way, swap) => {
        const one = button(arrow, () => {
          swap(); // the neighbour moves, so that this button keeps the focus
          said.textContent = `Line ${name} is now number ${[...list.children].indexOf(item) + 1}.`;
        });
        one.setAttribute("aria-label", `Move line ${name} ${way}`);
        return one;
      };
      item.append(
        mover("↑", "up", () => item.previousSibling && item.after(item.previousSibling)),
        mover("↓", "down", () => item.nextSibling && item.before(item.nextSibling)),
        make("span", { innerHTML }),
      );
      list.append(item);
    }
    const commit = button(words, () => send(key, [...list.children].map((item) => item.dataset.name).join("")));
    return make("div", {}, list, said, row(commit));
  },

  entry({ key, label, rows, text }, send) {
    const box = make(rows > 1 ? "textarea" : "input", { id: newId(), value: text, spellcheck: false });
    const commit = button("Check", () => send(key, box.value));
    box.setAttribute("autocapitalize", "off");
    if (rows > 1) box.rows = rows;
    box.oninput = () => send(`typing ${key}`, box.value);
    box.onkeydown = (event) => {
      if (event.key !== "Enter" || (rows > 1 && !event.shiftKey)) return;
      event.preventDefault();
      event.stopPropagation(); // Shift+Enter would run the cell again, and lose the answer
      commit.click();
    };
    return row(make("label", { htmlFor: box.id }, label), box, commit);
  },
};

function render({ model, el, waiting = WAITING }) {
  const body = make("div");
  const status = make("div", { role: "status" });
  const root = make("div", { className: "ricker-panel", role: "group", ariaLabel: "Tutor" }, body, status);
  let known = new Map();
  let queue = [];
  let busy = false;
  let timer;

  // One request is out at a time. Of the keystrokes that wait, only the last matters.
  function send(key, value) {
    queue = [...queue.filter((request) => !request.key.startsWith("typing ") && request.key !== key), { key, value }];
    if (!busy) next();
  }

  function next() {
    clearTimeout(timer);
    status.textContent = "";
    busy = queue.shift() ?? false;
    root.dataset.busy = Boolean(busy);
    if (!busy) return;
    timer = setTimeout(() => (status.textContent = waiting), 2000);
    model.send(busy);
  }

  function draw() {
    const hadFocus = body.contains(document.activeElement);
    const wanted = new Map();
    for (const part of model.get("shown").parts) {
      const name = JSON.stringify(part);
      wanted.set(name, known.get(name) ?? KINDS[part.kind](part, send));
    }
    for (const [name, element] of known) if (!wanted.has(name)) element.remove();
    [...wanted.values()].forEach((element, i) => body.children[i] === element || body.insertBefore(element, body.children[i]));
    const fresh = [...wanted].filter(([name]) => !known.has(name)).map(([, element]) => element);
    const news = fresh.find((element) => element.hasAttribute("tabindex") && element.textContent);
    const isTyping = busy && busy.key.startsWith("typing ");
    known = wanted;
    next();
    if (!hadFocus || isTyping) return;
    if (!body.contains(document.activeElement)) (news ?? fresh[0]?.querySelector("input, textarea, button"))?.focus();
    else if (news && !busy) status.replaceChildren(make("span", { className: "ricker-unseen" }, news.textContent));
  }

  // JupyterLab would take the arrows, letters and Enter for its own shortcuts. Running and saving stay with it.
  root.onkeydown = (event) => {
    const forJupyter = event.ctrlKey || event.metaKey || event.key === "Escape" || (event.key === "Enter" && event.shiftKey);
    if (!forJupyter) event.stopPropagation();
  };
  model.on("change:shown", draw);
  draw();
  el.append(root);
  return () => {
    clearTimeout(timer);
    model.off("change:shown", draw);
  };
}

export default { render };
