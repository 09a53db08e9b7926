// Handles: spots on the picture that the reader drags, or moves with the arrow keys.

const SLOP = 4; // pixels that a pointer may wander during a click

const clamp = (value, least, most) => Math.min(most, Math.max(least, value));
const tidy = (value) => Number(value.toPrecision(12));
const snap = (value, { min, max, step }) => clamp(tidy(min + step * Math.round((value - min) / step)), min, max);

// Between data and fractions of one of `picture.axes`. Axis 0 runs across, and axis 1 up.
function ruler({ limits, scales }, axis) {
  const [to, from] = scales[axis] === "log" ? [Math.log, Math.exp] : [Number, Number];
  const [low, high] = limits.slice(2 * axis).map(to);
  return {
    fraction: (value) => clamp((to(value) - low) / (high - low), 0, 1),
    value: (fraction) => from(low + clamp(fraction, 0, 1) * (high - low)),
  };
}

// Where a point of the window is in an element, as fractions from its bottom left.
function within(element, x, y) {
  const { left, bottom, width, height } = element.getBoundingClientRect();
  return [clamp((x - left) / width, 0, 1), clamp((bottom - y) / height, 0, 1)];
}

// Among heights at even steps from 0 to 1, the height at `fraction`.
function heightAt(heights, fraction) {
  const place = fraction * (heights.length - 1);
  const k = Math.min(Math.floor(place), heights.length - 2);
  return heights[k] + (place - k) * (heights[k + 1] - heights[k]);
}

function makeHandle({ name, label, axes, ties, height }, { picture, set, value, range }) {
  const grip = make("div", { class: "ricker-handle", tabindex: 0, role: "slider", "aria-label": label });
  const area = make("div", { class: "ricker-handles" }, grip);
  grip.dataset.ways = ties.length;
  grip.title = `${label}: drag it, or use the arrow keys`;
  if (ties.length > 1) grip.setAttribute("aria-roledescription", "point that moves with all four arrow keys");
  picture.cover(axes, area);
  const along = (axis) => ruler(picture.axes[axes], axis);
  let held = null; // during a drag: the pointer, where it went down and is now, and how far it is from the centre

  function follow() {
    const spot = within(area, held.at[0] - held.off[0], held.at[1] - held.off[1]);
    set(Object.fromEntries(ties.map((tie, axis) => [tie, snap(along(axis).value(spot[axis]), range(tie))])));
  }

  function show() {
    const limits = String(picture.axes[axes].limits);
    if (held?.at && held.limits !== limits) {
      held.limits = limits; // the axes have changed under the pointer, and the handle stays with the pointer
      queueMicrotask(() => held?.at && follow());
    }
    const across = along(0).fraction(value(ties[0]));
    const track = picture.tracks[name];
    const up = track ? heightAt(track, across) : ties[1] ? value(ties[1]) : height;
    Object.assign(grip.style, { left: `${100 * across}%`, bottom: `${up === null ? 0 : 100 * along(1).fraction(up)}%` });
    const { min, max } = range(ties[0]);
    const text = ties.map((tie) => `${range(tie).label}: ${tidy(value(tie))}`).join(", ");
    for (const [key, news] of Object.entries({ min, max, now: value(ties[0]), text })) {
      if (grip.getAttribute(`aria-value${key}`) !== String(news)) grip.setAttribute(`aria-value${key}`, news);
    }
  }

  const offset = (element, { clientX, clientY }) => {
    const { x, y, width, height } = element.getBoundingClientRect();
    return [clientX - x - width / 2, clientY - y - height / 2];
  };
  grip.take = (event) => {
    held = { id: event.pointerId, down: [event.clientX, event.clientY], off: offset(grip, event) };
    grip.setPointerCapture(event.pointerId);
    grip.focus({ preventScroll: true });
    grip.classList.add("ricker-held");
  };
  grip.onpointerdown = (event) => {
    if (event.button !== 0 || !event.isPrimary) return;
    event.preventDefault(); // or the notebook would take the focus
    const distance = (each) => Math.hypot(...offset(each, event));
    const all = [...picture.stage.querySelectorAll(".ricker-handle")];
    all.reduce((best, each) => (distance(each) < distance(best) ? each : best), grip).take(event); // they may overlap
  };
  grip.onpointermove = ({ pointerId, clientX, clientY }) => {
    if (pointerId !== held?.id) return;
    if (!held.at && Math.hypot(clientX - held.down[0], clientY - held.down[1]) < SLOP) return;
    held.at = [clientX, clientY];
    follow();
  };
  grip.onpointerup = grip.onpointercancel = ({ pointerId }) => {
    if (pointerId !== held?.id) return;
    held = null;
    grip.classList.remove("ricker-held");
  };

  const last = ties.at(-1);
  const keys = {
    ArrowLeft: [ties[0], -1],
    ArrowRight: [ties[0], 1],
    ArrowDown: [last, -1],
    ArrowUp: [last, 1],
    PageDown: [last, -10],
    PageUp: [last, 10],
    Home: [ties[0], -Infinity],
    End: [ties[0], Infinity],
  };
  grip.onkeydown = (event) => {
    if (!keys[event.key] || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    const [tie, steps] = keys[event.key];
    const { min, max, step } = range(tie);
    set({ [tie]: clamp(tidy(value(tie) + steps * step * (event.shiftKey ? 10 : 1)), min, max) });
  };
  return [area, show];
}
