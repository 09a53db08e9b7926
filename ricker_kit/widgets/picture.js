// A picture made of parts of SVG, and where its axes lie.

function make(tag, properties = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(properties)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

// The edges are fractions, from the bottom left.
const inset = (left, right, bottom, top) => [1 - top, 1 - right, bottom, left].map((part) => `${100 * part}%`).join(" ");

// Lay an element over part of its parent.
function place(element, ...edges) {
  element.style.inset = inset(...edges);
}

// Mostly a part differs only in its outlines. Then its elements stay, which saves making and styling new ones.
function rewrite(group, before, after) {
  const [old, now] = [before, after].map((markup) => markup.split(/<path d="([^"]*)"/));
  if (old.length !== now.length || now.some((piece, k) => k % 2 === 0 && piece !== old[k])) group.innerHTML = after;
  else group.querySelectorAll("path:not([id])").forEach((path, k) => path.setAttribute("d", now[2 * k + 1]));
}

function makePicture({ alt, viewBox, themed }) {
  const [, , width, height] = viewBox.split(" ").map(Number);
  // Each part has an <svg> to itself, so that the browser paints only those that change.
  const layer = () => {
    const svg = document.createElementNS("http://www.w3.org/2000/svg", "svg");
    svg.setAttribute("viewBox", viewBox);
    svg.style.cssText = "position: absolute; inset: 0; width: 100%; height: 100%; overflow: visible";
    return svg;
  };
  const layers = make("div");
  layers.style.aspectRatio = `${width} / ${height}`;
  const store = layer();
  store.ariaHidden = layers.ariaHidden = "true";
  let defined = ""; // what the store holds
  const sheet = make("div", { class: `ricker-picture${themed ? " ricker-themed" : ""}`, role: "img", "aria-label": alt });
  sheet.attachShadow({ mode: "open" }).append(store, layers); // its ids are its own, and the page's styles stay out
  const covers = new Map();
  let parts = [];
  let axes = []; // as the frame has them
  const stretched = [];

  const picture = {
    stage: make("div", { class: "ricker-stage" }, sheet),
    axes: [], // for each: box, limits and scales, as in explorer.py
    tracks: {}, // the line that a handle runs along, by its name

    // Only the parts that differ from the last frame's are touched.
    show(frame) {
      const isDefinition = (part) => part.startsWith("<defs>");
      const wanted = frame.parts.filter(isDefinition).map((part) => `<g>${part}</g>`).join("");
      if (wanted !== defined) store.innerHTML = defined = wanted;
      const drawn = frame.parts.filter((part) => !isDefinition(part));
      while (layers.children.length > drawn.length) layers.lastChild.remove();
      drawn.forEach((part, k) => {
        if (part !== parts[k]) rewrite(layers.children[k] ?? layers.appendChild(layer()), parts[k] ?? "", part);
      });
      parts = drawn;
      ({ axes, tracks: picture.tracks = {} } = frame);
      picture.axes = axes;
      for (const [element, index] of covers) place(element, ...axes[index].box);
    },

    // Stretch the bitmaps on one pair of axes to new limits, while their frame is awaited. With none, put them back.
    magnify(index, limits) {
      for (const element of stretched.splice(0)) element.removeAttribute("style");
      picture.axes = axes.map((each, k) => (k === index && limits ? { ...each, limits } : each));
      if (!limits) return;
      const [left, right, bottom, top] = axes[index].box;
      const edges = [left * width, right * width, (1 - bottom) * height, (1 - top) * height];
      const [[across, x], [up, y]] = [0, 2].map((k) => {
        const [low, high] = axes[index].limits.slice(k);
        const scale = (high - low) / (limits[k + 1] - limits[k]);
        return [scale, edges[k] - scale * (edges[k] + ((limits[k] - low) / (high - low)) * (edges[k + 1] - edges[k]))];
      });
      for (const image of layers.querySelectorAll("image")) {
        const middle = (start, size) => image[start].baseVal.value + image[size].baseVal.value / 2;
        const [u, v] = [middle("x", "width"), middle("y", "height")];
        if (u < edges[0] || u > edges[1] || v > edges[2] || v < edges[3]) continue;
        const part = image.parentNode;
        part.style.clipPath = `inset(${inset(left, right, bottom, top)}) view-box`;
        image.style.transform = `matrix(${across}, 0, 0, ${up}, ${x}, ${y})`;
        stretched.push(part, image);
      }
    },

    // Keep an element exactly over one pair of axes, from the next frame on.
    cover(index, element) {
      element.style.position = "absolute";
      covers.set(element, index);
      picture.stage.append(element);
    },
  };
  return picture;
}
