"use strict";

// Dropped or chosen files are sent at once. A file dropped beside the field would open in the browser.
const drop = document.querySelector("form.drop");
if (drop) {
  const field = drop.querySelector("input[type=file]");
  field.addEventListener("change", () => field.files.length && drop.requestSubmit());
  document.addEventListener("dragover", (event) => {
    event.preventDefault();
    drop.classList.add("over");
  });
  document.addEventListener("dragleave", () => drop.classList.remove("over"));
  document.addEventListener("drop", (event) => {
    event.preventDefault();
    drop.classList.remove("over");
    field.files = event.dataTransfer.files;
    if (field.files.length) drop.requestSubmit();
  });
}

// A form that is on its way says so, and is not sent twice.
let leaving = false;
for (const form of document.querySelectorAll("form[method=post]:not([data-download])")) {
  form.addEventListener("submit", (event) => {
    if (form.classList.contains("busy")) event.preventDefault();
    form.classList.add("busy");
    leaving = true;
  });
}
window.addEventListener("pageshow", () => {
  leaving = false;
  drop?.reset();
  for (const form of document.querySelectorAll(".busy")) form.classList.remove("busy");
});

document.querySelector("[data-back]")?.addEventListener("click", (event) => {
  if (history.length > 1) {
    event.preventDefault();
    history.back();
  }
});

// The page notices a saved file. It reloads itself, unless that would lose what someone has typed.
const watch = document.getElementById("watch");
const PAUSE_MS = 100;

async function look() {
  let pause = PAUSE_MS;
  if (!document.hidden && !leaving) {
    const answer = await fetch(watch.dataset.address).catch(() => null);
    if (answer?.status === 401) return;
    if (!answer?.ok) {
      pause = 20 * PAUSE_MS;
    } else if ((await answer.text()) !== watch.dataset.stamp && !leaving) {
      const fields = document.querySelectorAll("main textarea, main input:not([type=hidden])");
      const typing = [...fields].some((field) => field.type !== "file" && field.value);
      if ("reload" in watch.dataset && !typing) location.reload();
      else watch.hidden = false;
      return;
    }
  }
  setTimeout(look, pause);
}
if (watch) setTimeout(look, PAUSE_MS);
