// A picture made of parts of SVG, and where its axes lie.

function make(tag, properties = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(properties)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

// Lay an element over part of its parent. The edges are fractions, from the bottom left.
function place(element, left, right, bottom, top) {
  element.style.inset = [1 - top, 1 - right, bottom, left].map((part) => `${100 * part}%`).join(" ");
}

function makePicture({ alt, viewBox, themed }) {
  const svgElement = (tag) => document.createElementNS("http://www.w3.org/2000/svg", tag);
  const svg = svgElement("svg");
  svg.setAttribute("viewBox", viewBox);
  svg.setAttribute("aria-hidden", "true");
  svg.style.display = "block";
  const sheet = make("div", { class: `ricker-picture${themed ? " ricker-themed" : ""}`, role: "img", "aria-label": alt });
  sheet.attachShadow({ mode: "open" }).append(svg); // its ids are its own, and the page's styles stay out
  const covers = new Map();
  let parts = [];

  const picture = {
    stage: make("div", { class: "ricker-stage" }, sheet),
    axes: [], // for each: box, limits and scales, as in explorer.py
    tracks: {}, // the line that a handle runs along, by its name

    // Only the parts that differ from the last frame's are touched.
    show(frame) {
      while (svg.children.length > frame.parts.length) svg.lastChild.remove();
      frame.parts.forEach((part, k) => {
        if (part !== parts[k]) (svg.children[k] ?? svg.appendChild(svgElement("g"))).innerHTML = part;
      });
      ({ parts, axes: picture.axes, tracks: picture.tracks = {} } = frame);
      for (const [element, index] of covers) place(element, ...picture.axes[index].box);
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
