// An explorer on the page: controls, picture and words. It knows nothing of where its frames come from.

// `description` is Explorer.describe(). `ask(values, press)` is called when the reader moves a control.
function makeView(description, ask) {
  const id = `ricker-${Math.random().toString(36).slice(2)}`;
  const { controls, caption } = description;
  const picture = makePicture(description);
  const panel = make("div", { class: "ricker-controls" });
  const words = make("p", { class: "ricker-words", role: "status" });
  const root = make("div", { class: "ricker-explorer", role: "group", "aria-label": caption });
  root.append(panel, picture.stage, words, make("p", {}, caption));
  root.style.maxWidth = `${description.width}px`;

  let values = {}; // those of the frame in view
  const showers = new Map();
  for (const control of controls) {
    const { name } = control;
    const [element, show] = BUILDERS[control.kind](control, {
      id: `${id}-${name}`,
      picture,
      change: (value) => ask({ [name]: value }),
      press: () => ask({}, name),
      shown: () => values[name],
    });
    if (show) showers.set(name, show);
    element.dataset.control = name;
    panel.append(element);
  }

  function say(text, problem = false) {
    if (words.textContent !== text) words.textContent = text;
    words.classList.toggle("ricker-problem", problem);
  }

  // `frame` is Explorer.frame(). While the reader is ahead of it, leave the controls alone.
  function show(frame, moveControls = true) {
    values = frame.values;
    picture.show(frame);
    say(frame.problem || frame.words, Boolean(frame.problem));
    const zoomOver = (name) => controls.find((control) => control.slider === name)?.name;
    if (moveControls) for (const [name, showValue] of showers) showValue(values[name], values[zoomOver(name)]);
  }

  return { id, root, picture, show, say };
}
