// An explorer on the page: controls, picture and words. It knows nothing of where its frames come from.

// `description` is Explorer.describe(). `ask(values, press)` is called when the reader moves a control.
function makeView(description, ask) {
  const id = `ricker-${Math.random().toString(36).slice(2)}`;
  const { controls, caption } = description;
  const picture = makePicture(description);
  const panel = make("div", { class: "ricker-controls" });
  const sentence = new Text(); // changed in place: a new node makes JupyterLab restyle all that is round it
  const words = make("p", { class: "ricker-words", role: "status" }, sentence);
  const root = make("div", { class: "ricker-explorer", role: "group", "aria-label": caption });
  root.append(panel, picture.stage, words, make("p", {}, caption));
  root.style.maxWidth = `${description.width}px`;

  let drawn = {}; // the values of the frame in view
  let values = null; // those that the controls show, which are ahead of it while an answer is awaited
  const named = Object.fromEntries(controls.map((control) => [control.name, control]));
  const showers = new Map();
  const showAll = () => showers.forEach((showValue, name) => showValue(values[name]));

  // Every control shows a move at once, with no wait for its frame.
  function set(changes) {
    values = { ...values, ...changes };
    try {
      ask(changes); // first, so that Python is at work meanwhile
    } finally {
      showAll();
    }
  }

  // A slider's label, ends and step. Under a zoom it spans only what is in view, in finer steps.
  function range(name) {
    const span = values[controls.find((control) => control.slider === name)?.name];
    if (!span) return named[name];
    const unit = 10 ** Math.ceil(Math.log10(200 / (span[1] - span[0])));
    const [min, max] = [Math.ceil(span[0] * unit) / unit, Math.floor(span[1] * unit) / unit];
    return { label: named[name].label, min, max, step: 1 / unit, zoomed: true };
  }

  for (const control of controls) {
    const { name } = control;
    if (control.kind === "hidden" || control.ties?.some((tie) => !named[tie])) continue;
    const [element, show] = BUILDERS[control.kind](control, {
      id: `${id}-${name}`,
      picture,
      range,
      value: (other) => values[other],
      shown: (other = name) => drawn[other],
      change: (value) => set({ [name]: value }),
      set: (changes) => Object.keys(changes).some((other) => changes[other] !== values[other]) && set(changes),
      press: () => ask({}, name),
    });
    if (show) showers.set(name, show);
    element.dataset.control = name;
    if (!element.parentNode) panel.append(element); // a handle is on the picture
  }

  function say(text, problem = false) {
    if (sentence.data !== text) sentence.data = text;
    words.classList.toggle("ricker-problem", problem);
  }

  // `frame` is Explorer.frame(). While the reader is ahead of it, leave the controls alone.
  function show(frame, moveControls = true) {
    drawn = frame.values;
    if (moveControls || !values) values = drawn;
    picture.show(frame);
    say(frame.problem || frame.words, Boolean(frame.problem));
    showAll();
  }

  return { id, root, picture, show, say };
}
