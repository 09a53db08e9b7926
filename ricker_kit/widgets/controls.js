// The controls of controls.py, as elements.

const DEEPEST = 1e5; // the greatest zoom
const BEAT = 500; // ms between the steps of a slider that is playing

function button(label, onclick) {
  return Object.assign(make("button", { type: "button" }, label), { onclick });
}

// Each builder returns its element, and a function that shows a value.
const BUILDERS = {
  slider({ name, label, min, max, step }, { id, change, range: rangeOf }) {
    const range = make("input", { type: "range", id, min, max, step });
    const box = make("input", { type: "number", min, max, step, "aria-label": `${label}, as a number` });
    const show = (value) => {
      const now = rangeOf(name);
      if (now.zoomed) {
        ({ min, max, step } = now);
        const moved = String([range.min, range.max, range.step]) !== String([min, max, step]);
        if (moved) for (const input of [range, box]) Object.assign(input, { min, max, step });
        value = Number(value.toFixed(Math.max(0, 1 - Math.round(Math.log10(step)))));
      }
      if (range.valueAsNumber !== value) range.value = value;
      // Leave alone a number that is still being typed.
      const text = String(Number(value.toPrecision(10)));
      if (!typing && box.value !== text) box.value = text;
    };
    let typing = false;
    box.oninput = () => (typing = true);
    box.onblur = () => (typing = false);
    const take = (value) => {
      typing = false;
      change(value);
    };
    range.oninput = () => take(range.valueAsNumber);
    box.onchange = () => take(box.value === "" ? range.valueAsNumber : Math.min(max, Math.max(min, box.valueAsNumber)));
    box.onkeydown = (event) => {
      if (event.key === "Enter") box.onchange();
    };
    return [make("div", { class: "ricker-row" }, make("label", { for: id }, label), range, box), show];
  },

  choice({ label, options }, { id, change }) {
    const select = make("select", { id }, ...options.map((text) => make("option", { value: text }, text)));
    select.onchange = () => change(select.value);
    const row = make("div", { class: "ricker-row" }, make("label", { for: id }, label), select);
    return [row, (value) => (select.value = value)];
  },

  toggle({ label }, { change }) {
    const box = make("input", { type: "checkbox" });
    box.onchange = () => change(box.checked);
    return [make("label", { class: "ricker-toggle" }, box, label), (value) => (box.checked = value)];
  },

  button({ label }, { press }) {
    return [button(label, press), null];
  },

  handle: makeHandle,

  play({ label, ties: [slider] }, { set, value, shown, range }) {
    let timer = null;
    let used = false;
    const pause = () => {
      clearInterval(timer);
      timer = null;
      toggle.textContent = "Play";
    };
    const go = (to) => {
      used = true;
      set({ [slider]: Math.min(tidy(to), range(slider).max) });
    };
    const forward = () => go(value(slider) + range(slider).step);
    const ended = () => value(slider) >= range(slider).max;
    const beat = () => {
      if (!group.offsetParent) return pause(); // the view has gone, or is hidden
      if (shown(slider) === value(slider)) forward(); // never before the last step is in view
      if (ended()) pause();
    };
    const toggle = button("Play", () => {
      if (timer) return pause();
      if (!used || ended()) go(range(slider).min);
      timer = setInterval(beat, BEAT);
      toggle.textContent = "Pause";
    });
    const step = button("Step", () => (pause(), forward()));
    const rewind = button("Rewind", () => (pause(), go(range(slider).min)));
    const group = make("div", { class: "ricker-group ricker-play", role: "group", "aria-label": label }, toggle, step, rewind);
    return [group, null];
  },

  zoom({ label, home, axes, slider }, { change, picture, shown, set, range }) {
    let view = home;
    // The stretch between two fractions of an axis of `from`, kept inside the widest view.
    const stretch = (from, axis, start, end) => {
      const [low, high, least, most] = [from[axis], from[axis + 1], home[axis], home[axis + 1]];
      const size = Math.max((end - start) * (high - low), (most - least) / DEEPEST);
      if (size >= (most - least) * (1 - 1e-9)) return [least, most];
      const edge = Math.max(least, Math.min(most - size, low + ((start + end) / 2) * (high - low) - size / 2));
      return [edge, Math.min(most, edge + size)];
    };
    const go = (left, right, bottom, top, from = view) => {
      view = [...stretch(from, 0, left, right), ...stretch(from, 2, bottom, top)];
      change(view);
    };
    const moves = [
      ["Zoom in", ["+", "="], () => go(0.25, 0.75, 0.25, 0.75)],
      ["Zoom out", ["-"], () => go(-0.5, 1.5, -0.5, 1.5)],
      ["Left", ["ArrowLeft"], () => go(-0.2, 0.8, 0, 1)],
      ["Right", ["ArrowRight"], () => go(0.2, 1.2, 0, 1)],
      ["Up", ["ArrowUp"], () => go(0, 1, 0.2, 1.2)],
      ["Down", ["ArrowDown"], () => go(0, 1, -0.2, 0.8)],
      ["Show all", ["Home", "0"], () => go(0, 1, 0, 1, home)],
    ];
    const click = slider ? "Click to choose a place. " : "";
    const help = `${click}Drag a box to zoom (by touch, start sideways). Keys: + and − zoom, the arrows move, Home shows all.`;
    const area = make("div", { class: "ricker-zoom", tabindex: 0, role: "application", "aria-label": `${label}. ${help}` });
    picture.cover(axes, area);

    const band = make("div");
    let corner = null;
    const point = ({ clientX, clientY }) => within(area, clientX, clientY);
    const dragged = (event) => point(event).flatMap((part, axis) => [part, corner[axis]].sort((a, b) => a - b));
    const release = () => {
      corner = null;
      band.remove();
    };
    area.onpointerdown = (event) => {
      if (event.button !== 0) return;
      corner = point(event);
      area.setPointerCapture(event.pointerId);
    };
    area.onpointermove = (event) => {
      if (!corner) return;
      place(band, ...dragged(event));
      area.append(band);
    };
    area.onpointerup = (event) => {
      if (!corner) return;
      const [left, right, bottom, top] = dragged(event);
      const { width, height } = area.getBoundingClientRect();
      const [wide, tall] = [(right - left) * width, (top - bottom) * height];
      if (Math.max(wide, tall) < (event.pointerType === "mouse" ? SLOP : 3 * SLOP)) {
        if (slider) set({ [slider]: snap(ruler(picture.axes[axes], 0).value(corner[0]), range(slider)) });
      } else if (Math.min(wide, tall) > 2) go(left, right, bottom, top, picture.axes[axes].limits);
      release();
    };
    area.onpointercancel = release;

    const buttons = moves.map(([text, , move]) => button(text, move));
    const group = make("div", { class: "ricker-group", role: "group", "aria-label": label }, ...buttons, make("p", {}, help));
    area.onkeydown = group.onkeydown = (event) => {
      const found = moves.find(([, keys]) => keys.includes(event.key));
      if (event.key === "Escape") release();
      if (!found || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      found[2]();
    };
    const show = (value) => {
      view = value;
      picture.magnify(axes, String(view) === String(shown()) ? null : view);
    };
    return [group, show];
  },
};
