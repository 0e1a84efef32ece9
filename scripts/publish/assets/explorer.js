// An explorer's controls choose among frames that were drawn when the book was built.
// Each control's frames have the others at their defaults, so moving one resets the rest.
for (const explorer of document.querySelectorAll(".explorer")) {
  const image = explorer.querySelector("img");
  const controls = [...explorer.querySelectorAll(".control")].map((control) => ({
    frames: JSON.parse(control.dataset.frames),
    start: control.dataset.start,
    field: control.querySelector("input, select"),
    readout: control.querySelector("output"),
  }));

  const set = ({ frames, field, readout }, position) => {
    field.value = position;
    if (!readout) return;
    readout.innerHTML = frames[position][1];
    field.setAttribute("aria-valuetext", readout.textContent);
  };

  for (const control of controls) {
    const { frames, field } = control;
    set(control, control.start);
    field.addEventListener("input", () => {
      image.src = frames[field.value][0];
      for (const one of controls) set(one, one === control ? field.value : one.start);
    });

    // Load the frames as the pointer arrives, so that dragging does not wait for a server.
    const preload = () => {
      control.preloaded ??= frames.map(([src]) => Object.assign(new Image(), { src }));
    };
    field.addEventListener("pointerenter", preload);
    field.addEventListener("focus", preload);
  }
}
