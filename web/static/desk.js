// Every task works without this script. It adds live readings, sliders, copying, dropping files and shortcuts.
"use strict";
document.documentElement.classList.add("scripted");

// Each target keeps only its latest request, so that a slow answer cannot overwrite a newer one.
const pending = new WeakMap();
function postSoon(target, url, body, show) {
  clearTimeout(pending.get(target));
  target.setAttribute("aria-busy", "true");
  const turn = setTimeout(async () => {
    try {
      const response = await fetch(url, { method: "POST", body: body() });
      const text = await response.text();
      if (pending.get(target) === turn && !response.redirected) show(text, response);
    } catch {
      // The form still works when submitted.
    }
    if (pending.get(target) === turn) target.removeAttribute("aria-busy");
  }, 120);
  pending.set(target, turn);
}

function readBack(input) {
  const output = document.getElementById(input.id + "-reading");
  const url = input.dataset.read.startsWith("/") ? input.dataset.read : "/read/" + input.dataset.read;
  // A case's rating is read against the product and the lives on its form.
  const beside = () => input.dataset.read === "case-rating" ? [["field", input.name], ...new FormData(input.form)] : [];
  postSoon(output, url, () => new URLSearchParams([["text", input.value], ...beside()]), (text, response) => {
    output.textContent = response.headers.get("Content-Type").startsWith("text/plain") ? text : "";
    output.classList.toggle("doubt", response.headers.has("Doubt"));
  });
}

// The server gives the same caution once the form is sent.
function cautionOnFraction(input) {
  const largest = Math.max(...input.value.split(/[;\s]+|,\s/).map((word) => Math.abs(Number(word))));
  const meant = Number((100 * largest).toPrecision(10));
  document.getElementById(input.id + "-caution").textContent =
    largest > 0 && largest < 1 ? `This is in percent, so ${largest} reads as ${largest}%. If ${meant}% is meant, write ${meant}.` : "";
}

function recalculate(form) {
  const result = document.getElementById(form.dataset.updates);
  // A form that would be saved if it were sent as it is names the button that only works it out.
  const button = form.querySelector("[data-recalculates]");
  if (form.dataset.shapedBy && !button) return;
  const body = () => {
    const fields = new FormData(form);
    if (button) fields.append(button.name, button.value);
    return form.enctype === "multipart/form-data" ? fields : new URLSearchParams(fields);
  };
  postSoon(result, form.action, body, (html) => {
    const fresh = new DOMParser().parseFromString(html, "text/html").getElementById(result.id);
    if (fresh) result.replaceChildren(...fresh.childNodes);
  });
}

// Draws a form again for what is now chosen in one control, which is left alone since it may still be in use.
function reshape(control) {
  const form = control.form;
  const body = () => new URLSearchParams([...new FormData(form), ["more", control.name]]);
  let sent;
  postSoon(form, form.action, () => sent = body(), (html) => {
    if (String(sent) !== String(body())) return reshape(control); // more was typed meanwhile
    const fresh = new DOMParser().parseFromString(html, "text/html").getElementById(control.id)?.closest(".group");
    if (!fresh) return;
    const group = control.closest(".group");
    const { name, value, selectionStart, selectionEnd } = document.activeElement;
    const opened = [...form.querySelectorAll("details[open] > summary")].map((summary) => summary.textContent);
    while (group.nextSibling) group.nextSibling.remove();
    while (fresh.nextSibling) form.append(fresh.nextSibling);
    for (const details of form.querySelectorAll("details")) details.open ||= opened.includes(details.firstElementChild.textContent);
    const focused = [...form.elements].find((element) => name && element.name === name && element.value === value);
    focused?.focus();
    if (selectionStart != null) focused?.setSelectionRange(selectionStart, selectionEnd);
  });
}

document.addEventListener("input", ({ target }) => {
  if (target.dataset.slides) {
    const typed = document.getElementById(target.dataset.slides);
    typed.value = "$" + Number(target.value).toLocaleString("en-US");
    document.getElementById(typed.id + "-reading").textContent = "";
  }
  // What is approved is what was last reviewed, so a change of ticks must be reviewed first.
  if ("rechooses" in target.dataset) {
    while (target.form.nextElementSibling) target.form.nextElementSibling.remove();
    document.getElementById("rechosen").hidden = false;
  }
  if (target.dataset.read) readBack(target);
  if (target.name && target.name === target.form?.dataset.shapedBy) reshape(target);
  if ("percent" in target.dataset) cautionOnFraction(target);
  if (target.form?.dataset.updates) recalculate(target.form);
});

const help = () => document.getElementById("shortcuts");

document.addEventListener("click", async ({ target }) => {
  if (target.matches("[data-print]")) print();
  if (target.matches("[data-help]")) {
    document.getElementById("shortcuts-on").checked = !localStorage.shortcutsOff;
    help().showModal();
  }
  if (target.id === "shortcuts-on") localStorage.shortcutsOff = target.checked ? "" : "yes";
  if (target.dataset.copy) {
    const source = document.getElementById(target.dataset.copy);
    getSelection().selectAllChildren(source);
    target.textContent = await navigator.clipboard?.writeText(source.textContent).then(() => "Copied", () => null) ?? "Selected: now copy it";
  }
  if (target.dataset.cell) pointAt(target);
});

// Two clicks on a sheet's cells give the corners of a range.
function pointAt(button) {
  const range = document.querySelector("input[type=text][name$=range]");
  const first = /^[A-Z]+\d+:$/.test(range.value);
  range.value = first ? range.value + button.dataset.cell : button.dataset.cell + ":";
  range.form.querySelector("input[type=text][name$=sheet]").value = button.dataset.sheet;
  if (!first) document.querySelectorAll(".pointed").forEach((cell) => cell.classList.remove("pointed"));
  button.classList.add("pointed");
}

function step(by) {
  const links = [...document.querySelectorAll("main [data-row]")];
  const at = links.indexOf(document.activeElement);
  links[at < 0 ? 0 : Math.max(0, Math.min(links.length - 1, at + by))]?.focus();
}

document.addEventListener("keydown", (event) => {
  const typing = event.target.matches("input:not([type=checkbox], [type=radio]), textarea, select");
  if (typing && event.key === "Escape") event.target.blur();
  if (typing || event.ctrlKey || event.metaKey || event.altKey || localStorage.shortcutsOff || help()?.open) return;
  if (event.key === "j" || event.key === "k") return step(event.key === "j" ? 1 : -1);
  const keyed = `[data-key="${CSS.escape(event.key)}"]`;
  const target = event.target.closest("tr")?.querySelector(keyed) ?? document.querySelector(keyed);
  if (!target) return;
  event.preventDefault();
  target.matches("input") ? target.focus() : target.click();
});

// Saving one reinsurer's box reloads the page, so what is typed in the others is carried over, and the next takes the focus.
const boxes = [...document.querySelectorAll(".quick input[name=words]")];
document.addEventListener("submit", ({ target }) => {
  if (!target.matches(".quick")) return;
  sessionStorage.boxes = JSON.stringify(boxes.filter((box) => box.form !== target && box.value).map((box) => [box.form.action, box.value]));
});
if (sessionStorage.boxes) {
  const typed = new Map(JSON.parse(sessionStorage.boxes));
  sessionStorage.removeItem("boxes");
  const carried = boxes.filter((box) => typed.has(box.form.action));
  for (const box of carried) {
    box.value = typed.get(box.form.action);
    readBack(box);
  }
  (carried[0] ?? boxes.find((box) => box.placeholder))?.focus();
}

// A case's tabs are pages of their own. The next opens scrolled as this one was, if its tabs were in sight.
document.querySelector("#detail .tabs")?.addEventListener("click", ({ target }) => {
  if (target.matches("a:not([aria-current])") && target.getBoundingClientRect().bottom > 0) sessionStorage.tabScroll = scrollY;
});
if (sessionStorage.tabScroll) {
  const top = Number(sessionStorage.tabScroll);
  sessionStorage.removeItem("tabScroll");
  if (location.hash === "#detail") addEventListener("pageshow", () => scrollTo(0, top), { once: true });
}

// Files that are dropped anywhere on the Inbox go through its own form.
const dropForm = document.querySelector("form[data-drop]");
for (const kind of dropForm ? ["dragover", "dragleave", "drop"] : []) {
  document.addEventListener(kind, (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.toggle("dropping", kind === "dragover");
    if (kind !== "drop") return;
    dropForm.elements.files.files = event.dataTransfer.files;
    dropForm.requestSubmit();
  });
}

const shorthandBox = document.querySelector("[data-updates=effects] [name=words]");
if (shorthandBox) {
  shorthandBox.dataset.key = "e";
  shorthandBox.setSelectionRange(shorthandBox.value.length, shorthandBox.value.length);
  if (!shorthandBox.value) shorthandBox.focus();
  // A key that is held down must not confirm messages that nobody has seen.
  shorthandBox.form.addEventListener("keydown", (event) => event.key === "Enter" && event.repeat && event.preventDefault());
}

document.querySelector(".faults")?.focus();
