// An explorer's slider chooses among frames that were drawn when the book was built.
for (const explorer of document.querySelectorAll(".explorer")) {
  const frames = JSON.parse(explorer.dataset.frames);
  const [image, slider, readout] = ["img", "input", "output"].map((s) => explorer.querySelector(s));

  const label = () => {
    readout.innerHTML = frames[slider.value][1];
    slider.setAttribute("aria-valuetext", readout.textContent);
  };
  label();
  slider.addEventListener("input", () => {
    image.src = frames[slider.value][0];
    label();
  });

  // Load the frames as the pointer arrives, so that dragging does not wait for a server.
  const preload = () => {
    explorer.preloaded ??= frames.map(([src]) => Object.assign(new Image(), { src }));
  };
  explorer.addEventListener("pointerenter", preload);
  slider.addEventListener("focus", preload);
}
