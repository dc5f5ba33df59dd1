// Small comforts: confirmations, practice without a reload, and preparing papers in the background.

// What scrolls sideways must be reachable by keyboard.
function markScrollers() {
  for (const element of document.querySelectorAll(".scrolls")) {
    if (element.scrollWidth > element.clientWidth) element.tabIndex = 0;
    else element.removeAttribute("tabindex");
  }
}

async function submitInPlace(form, button) {
  const focused = document.activeElement.id;
  form.setAttribute("aria-busy", "true");
  try {
    const response = await fetch(form.action, { method: "POST", body: new FormData(form, button) });
    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    document.querySelector("main").replaceWith(page.querySelector("main"));
  } catch {
    form.removeAttribute("aria-busy");
    document.getElementById("result").textContent = "The site cannot be reached. Try again.";
  }
  markScrollers();
  const hints = button?.name === "hint" ? [...document.querySelectorAll(`[id^="hint-${button.value}-"]`)] : [];
  (hints.at(-1) ?? document.getElementById(button?.name === "reveal" ? "solution" : focused))?.focus();
  if (button?.name === "reveal") document.getElementById("solution")?.scrollIntoView();
  const verdicts = [...document.querySelectorAll(".verdict")].map((each) => `${each.id.slice(8)}: ${each.textContent}`);
  const result = document.getElementById("result")?.textContent ?? "";
  document.getElementById("announcer").textContent = button?.name ? "" : [result, ...verdicts].join(" ");
}

async function preparePapers(form) {
  const bar = form.querySelector("progress");
  for (;;) {
    const options = { method: "POST", body: new FormData(form), headers: { Accept: "application/json" } };
    const { left, error } = await fetch(form.action, options)
      .then((response) => response.json())
      .catch(() => ({ error: "The site cannot be reached." }));
    if (error) return form.replaceChildren(`${error} Reload this page to go on preparing the papers.`);
    if (!left) return location.reload();
    bar.value = bar.max - left;
  }
}

document.addEventListener("submit", (event) => {
  const { target: form, submitter: button } = event;
  const question = button?.dataset.confirm ?? form.dataset.confirm;
  if (form.hasAttribute("aria-busy") || (question && !confirm(question))) return event.preventDefault();
  if ("once" in form.dataset) form.setAttribute("aria-busy", "true");
  if ("inPlace" in form.dataset) {
    event.preventDefault();
    submitInPlace(form, button);
  }
});

addEventListener("pageshow", () => document.querySelector("[aria-busy]")?.removeAttribute("aria-busy"));
addEventListener("resize", markScrollers);
markScrollers();

const zones = document.querySelector("[data-guess-zone] [name=time_zone]");
const zone = Intl.DateTimeFormat().resolvedOptions().timeZone;
if (zones && [...zones.options].some((option) => option.value === zone)) zones.value = zone;

document.querySelectorAll("[data-prepare]").forEach(preparePapers);
