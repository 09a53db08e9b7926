// The browser's end of a live explorer. widget.py describes the messages, and puts page.script() before this.

const PATIENCE = 4000; // ms without an answer before we say so
const WAITING = "Waiting for Python. If nothing else is running, run this cell again.";
const RESTS = [1000, 2000]; // ms of quiet before the notebook's copy is renewed, and before its slower PNG is

function render({ model, el }) {
  const opening = model.get("_opening");
  const view = ricker.makeView(opening, ask);
  const { root } = view;
  // JupyterLab would take the arrows, digits and Enter for its own shortcuts. Running and saving stay with it.
  root.onkeydown = (event) => {
    const forJupyter = event.ctrlKey || event.metaKey || event.key === "Escape" || (event.key === "Enter" && event.shiftKey);
    if (!forJupyter) event.stopPropagation();
    if (event.ctrlKey || event.metaKey) hurry();
  };
  root.onpointerleave = hurry;

  let shown = opening.frame; // the kernel may be busy with later cells, so begin with this
  let waiting = false;
  let overdue = false;
  let answered = false;
  let unkept = false;
  let timer, resting;
  const queue = []; // moves merge into one request; each press of a button is kept

  function sendNext() {
    if (waiting || !queue.length) return;
    waiting = true;
    root.dataset.busy = "true";
    clearTimeout(resting);
    timer = setTimeout(() => {
      overdue = true;
      if (answered || queue.length) view.say(WAITING, true); // an untouched explorer can wait in silence
    }, PATIENCE);
    model.send({ view: view.id, have: shown.number, ...queue.shift() }); // last, since it throws once the kernel has gone
  }

  function ask(changes, press) {
    if (!queue.length || queue.at(-1).press) queue.push({ values: {} });
    Object.assign(queue.at(-1).values, changes);
    if (press) queue.at(-1).press = press;
    if (overdue) view.say(WAITING, true);
    sendNext();
  }

  // Renewing the copy costs JupyterLab a frame or two, so it waits for a real pause.
  function rest(stage, wait = RESTS[stage]) {
    clearTimeout(resting);
    unkept = stage === 0;
    if (stage === RESTS.length) return;
    resting = setTimeout(() => {
      const held = root.matches(":active");
      if (!held) model.send({ keep: stage ? "png" : "svg" });
      rest(held ? stage : stage + 1);
    }, wait);
  }

  // The reader may be about to save.
  function hurry() {
    if (unkept && !waiting) rest(0, 0);
  }

  function receive() {
    const frame = JSON.parse(model.get("_frame"));
    if (frame.view === view.id) {
      clearTimeout(timer);
      waiting = overdue = false;
      answered = true;
    }
    if (frame.base !== null && frame.base !== shown.number) {
      if (!waiting) ask({}); // we have missed one
      return;
    }
    shown = { ...frame, parts: frame.parts.map((part, k) => part ?? shown.parts[k]) };
    sendNext();
    view.show(shown, !waiting);
    root.dataset.frame = shown.number;
    root.dataset.rough = Boolean(frame.rough);
    if (frame.rough && !waiting) ask({});
    if (waiting) return;
    root.dataset.busy = "false";
    if (!frame.kept) rest(0);
  }

  view.show(shown);
  model.on("change:_frame", receive);
  el.classList.add("ricker-widget");
  el.append(root);
  ask({});
  return () => {
    clearTimeout(timer);
    clearTimeout(resting);
    model.off("change:_frame", receive);
  };
}

export default { render };
