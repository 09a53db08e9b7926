// Plays what recording.py recorded. It only looks frames up: the mathematics and the judging were Python's.

// `home` is an empty element just after a still picture or a question's fold-outs, which it takes over from.
var play = (() => {
  "use strict";

  // Returns a function from a frame's number to the frame. A page opened as a file may load scripts, but not fetch.
  async function load(src) {
    const script = Object.assign(document.createElement("script"), { src });
    await new Promise((onload, onerror) => document.head.append(Object.assign(script, { onload, onerror })));
    script.remove();
    const zipped = new Response(Uint8Array.from(atob(script.frames), (letter) => letter.charCodeAt(0)));
    const { pieces, frames } = await new Response(zipped.body.pipeThrough(new DecompressionStream("gzip"))).json();
    const piece = (number) => (Array.isArray(number) ? number.map(piece) : pieces[number]);
    return (k) => Object.fromEntries(Object.entries(frames[k]).map(([key, number]) => [key, piece(number)]));
  }

  // The place of a value among the stops. A typed number may lie between two.
  function place(stops, value) {
    if (typeof value !== "number") return stops.indexOf(value);
    const gaps = stops.map((stop) => Math.abs(stop - value));
    return gaps.indexOf(Math.min(...gaps));
  }

  // Each player fills `home`, and returns what to do when the frames have come.
  const PLAYERS = {
    explorer(home, { description, frame, note }, still) {
      const controls = description.controls.filter(({ stops }) => stops); // a handle has none: it moves a slider
      const values = Object.fromEntries(controls.map(({ name, start }) => [name, start]));
      let frameAt;
      const view = ricker.makeView(description, (moved, pressed) => {
        for (const { name, stops, label } of controls) {
          if (name in moved) values[name] = stops[place(stops, moved[name])];
          if (name !== pressed) continue;
          values[name] = (values[name] + 1) % stops.length;
          const button = view.root.querySelector(".ricker-controls > button");
          button.textContent = values[name] === stops.at(-1) ? "Start again" : label;
        }
        narrow();
        if (frameAt) draw();
        else show();
      });
      // Under a zoom, a slider spans only what is in view.
      function narrow() {
        for (const { name, means, narrows } of controls) {
          const slider = controls.find((control) => control.name === narrows);
          if (!slider) continue;
          const [left, right] = means[values[name]];
          const inView = slider.stops.filter((stop) => left <= stop && stop <= right);
          const inputs = view.root.querySelectorAll(`[data-control="${narrows}"] input`);
          for (const each of [slider, ...inputs]) Object.assign(each, { min: inView[0], max: inView.at(-1) });
          if (!inView.includes(values[narrows])) values[narrows] = inView[inView.length >> 1];
        }
      }
      const show = () => view.show({ ...frame, values: { ...frame.values, ...values } });
      function draw() {
        const next = frameAt(controls.reduce((k, { name, stops }) => k * stops.length + stops.indexOf(values[name]), 0));
        frame = next.problem ? { ...frame, ...next } : next;
        show();
      }
      const standIn = Object.assign(still.querySelector("img").cloneNode(), { alt: "", className: "stand-in" });
      view.picture.stage.firstChild.after(standIn);
      view.root.append(Object.assign(document.createElement("p"), { className: "needs-notebook", textContent: note }));
      home.append(view.root);
      narrow();
      show();
      return (loaded) => {
        frameAt = loaded;
        draw();
        standIn.remove();
      };
    },

    // In place of the widget's model, which would ask Python.
    question(home, { parts, stops }) {
      let redraw, arrive;
      const frames = new Promise((resolve) => (arrive = resolve));
      const model = {
        get: () => ({ parts }),
        on: (_, listener) => (redraw = listener),
        async send({ value }) {
          ({ parts } = (await frames)(place(stops, value)));
          redraw();
        },
      };
      ricker.panel.render({ model, el: home, waiting: "The replies are still loading." });
      return arrive;
    },
  };

  return (home) => {
    const opening = JSON.parse(home.dataset.opening);
    const still = home.previousElementSibling;
    const arrive = PLAYERS[opening.kind](home, opening, still);
    still.classList.add("replaced");
    const watcher = new IntersectionObserver(
      async (entries) => {
        if (!entries.some((entry) => entry.isIntersecting)) return;
        watcher.disconnect();
        try {
          arrive(await load(opening.file));
          home.dataset.state = "ready";
        } catch {
          still.classList.remove("replaced");
          const textContent = "The controls could not be loaded. Reload the page to try again.";
          home.replaceChildren(Object.assign(document.createElement("p"), { textContent }));
          home.dataset.state = "failed";
        }
      },
      { rootMargin: "600px 0px" },
    );
    watcher.observe(home);
  };
})();
