// Answer boxes: the infinity key, the live reading and drafts. Without this file the forms still work.

const PAUSE = 350;
const RETRY = 4000;
const unsent = new Set();
let timer;
let sending = false;

const boxesOf = (form) => [...form.querySelectorAll("[data-part]")];

function say(text, fault = false) {
  const status = document.getElementById("saved");
  if (!status) return;
  status.textContent = text;
  status.classList.toggle("fault", fault);
}

function schedule(delay) {
  clearTimeout(timer);
  timer = setTimeout(send, delay);
}

// One request at a time, so that an older draft cannot overtake a newer one.
async function send() {
  if (sending || !unsent.size) return;
  const typed = new Map([...unsent].map((box) => [box, box.value]));
  const [{ form }] = typed.keys();
  if (!form?.isConnected) return unsent.clear();
  const body = new URLSearchParams([...typed].map(([box, value]) => [box.name, value]));
  body.set("csrfmiddlewaretoken", form.elements.csrfmiddlewaretoken.value);
  sending = true;
  try {
    const options = { method: "POST", body, headers: { Accept: "application/json" }, keepalive: true };
    const response = await fetch(form.dataset.draft ?? form.dataset.read, { ...options, signal: AbortSignal.timeout(20000) });
    if (response.status === 429 || response.status >= 500) throw new Error(response.statusText);
    const { readings, error } = await response.json();
    if (error) return say(`Not saved. ${error}`, true);
    for (const [box, value] of typed) {
      if (box.value === value) showReading(box, readings[box.dataset.part]);
    }
    if (unsent.size) schedule(PAUSE);
    else say("Draft saved, not handed in yet.");
  } catch {
    say("Not saved: the site cannot be reached. Trying again…", true);
    schedule(RETRY);
  } finally {
    sending = false;
  }
}

function showReading(box, { text, readable }) {
  unsent.delete(box);
  const reading = document.getElementById(`reading-${box.dataset.part}`);
  reading.textContent = text;
  reading.classList.toggle("fault", !readable);
}

document.addEventListener("input", ({ target: box }) => {
  if (!box.dataset.part) return;
  document.getElementById(`verdict-${box.dataset.part}`)?.remove();
  document.getElementById("result")?.replaceChildren();
  unsent.add(box);
  schedule(PAUSE);
});

document.addEventListener("click", ({ target }) => {
  if (!target.matches(".infinity")) return;
  const box = target.previousElementSibling;
  box.setRangeText("∞", box.selectionStart, box.selectionEnd, "end");
  box.focus();
  box.dispatchEvent(new Event("input", { bubbles: true }));
});

document.addEventListener("keydown", ({ key, target }) => {
  if (key !== "Enter" || !target.dataset.part || !target.form.dataset.draft) return;
  const boxes = boxesOf(target.form);
  boxes[boxes.indexOf(target) + 1]?.focus();
});

document.addEventListener("submit", (event) => {
  if (!event.target.dataset.draft) return;
  const empty = boxesOf(event.target).filter((box) => !box.value.trim());
  const question = `Hand in with no answer to ${empty.map((box) => box.dataset.part).join(", ")}?`;
  if (empty.length && !confirm(question)) return event.preventDefault();
  unsent.clear();
});

document.addEventListener("visibilitychange", send);

addEventListener("beforeunload", (event) => {
  if (unsent.size && document.querySelector("[data-draft]")) event.preventDefault();
});
