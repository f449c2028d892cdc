// Jobs, and the results that they leave. A result that is not that of the form's scenario is marked.
import { load, validText, view, work } from "./scenario.js";
import { ServerIsDown, ask, byId, clock, element, formData, orSay, pause, say } from "./talk.js";

const ACTIONS = ["assess", "repair", "run"];
const NAMES = { assess: "Assess", repair: "Repair", run: "Play the hit", survey: "Survey" };
let results = [], busy = false, table = null;
const chosen = () => results.find(({ name }) => name === byId("results").value);
const counted = (number, noun) => `${number} ${noun}${number === 1 ? "" : "s"}`;

function markResult() {
  const result = chosen(), isForeign = Boolean(result) && !(result.input_id && result.input_id === view?.input_id);
  byId("foreign").hidden = !isForeign;
  byId("restore").hidden = !result?.input_id;
  byId("foreign-why").textContent = result?.input_id
    ? "This result is not that of the scenario in the form."
    : "This result was made elsewhere, and may not be that of the scenario in the form.";
  byId("report").classList.toggle("outdated", isForeign);
}

function showResult() {
  const result = chosen(), frame = byId("report").cloneNode(); // a new frame loads again, even at the same address
  const command = result?.name.split("-")[0], folder = `/results/${encodeURIComponent(result?.name)}`;
  const file = command === "survey" ? "survey.xlsx" : result?.verdict === "repaired" ? "repaired.yaml" : "";
  frame.hidden = byId("alone").hidden = !result;
  if (result) frame.src = byId("alone").href = `${folder}/report.html${command === "run" ? "#play" : ""}`;
  else frame.removeAttribute("src");
  byId("report").replaceWith(frame);
  Object.assign(byId("download"), { hidden: !file, href: `${folder}/${file}`, textContent: `Download ${file}` });
  markResult();
}

function entry({ name, command, title, time, verdict, utilisation, changes }) {
  const shown = utilisation > 1 ? Math.max(utilisation, 1.01) : utilisation; // as on the sheet
  const answer = [verdict?.replaceAll("_", " "), shown?.toFixed(2)].filter(Boolean).join(" ");
  const what = command === "survey" ? `Survey of ${title}` : NAMES[command] ?? name;
  return new Option([clock(1000 * time), what, answer, changes.join(", ")].filter(Boolean).join(" · "), name);
}

function showResults(found, name = "") {
  results = found;
  byId("shown").hidden = !results.length;
  byId("results").replaceChildren(new Option("None shown", ""), ...results.map(entry));
  byId("results").value = name;
  showResult();
}

function setBusy(now) {
  if (!now && document.activeElement === byId("stop")) byId("assess").focus({ preventScroll: true });
  busy = now;
  byId("working").hidden = !now;
  for (const id of [...ACTIONS, "reading-start"]) byId(id).setAttribute("aria-disabled", now);
}

// Says how a job has ended, and returns whether it has left a result.
function sayOutcome({ command, outcome, lines }) {
  const answered = ["finished", "unreliable"].includes(outcome);
  if (outcome === "stopped") say("Stopped.");
  else if (answered) say(lines.join("\n"));
  else say([`${NAMES[command]} failed, and there is no result.`, ...lines].join("\n"), "error");
  return answered;
}

async function follow(state) {
  setBusy(true);
  showResults(state.results); // none is this job's
  while (state.job?.running) {
    byId("stage").textContent = state.job.stage;
    if (state.job.done) byId("progress").value = state.job.done;
    else byId("progress").removeAttribute("value");
    await pause(300);
    try {
      state = await ask("state");
      say(state.job?.lines.join("\n") ?? "");
    } catch (error) {
      say(error instanceof ServerIsDown ? `${error.message} The job has no result yet.` : error.message, "error");
    }
  }
  setBusy(false);
  if (!state.job || !sayOutcome(state.job)) return showResults(state.results);
  showResults(state.results, state.job.result);
  if (!document.activeElement.closest(".input")) byId("shown").scrollIntoView();
}

async function start(command, more) {
  if (busy) throw new Error("Another job is at work. Wait for it, or stop it.");
  const values = { command, text: await validText(), units: byId("units").value };
  const state = await ask("start", more ? formData({ ...values, ...more }) : values);
  if (more) byId("reading").hidden = true;
  say("");
  await follow(state);
}

// Shows how a table is read. Nothing is computed until the user agrees.
export async function showTable(file) {
  byId("reading").hidden = true;
  if (!busy) say("");
  const copy = new File([await file.arrayBuffer()], file.name), text = await validText();
  const { columns, notes, headings } = await ask("table", formData({ text, file: copy }));
  const refused = columns.filter(({ scenario }) => !scenario), read = columns.filter(({ scenario }) => scenario);
  const meanings = Object.entries(headings).map(([heading, key]) => `‘${heading}’ is ${key}`).join("; ");
  table = { file: copy, text };
  byId("reading-title").textContent = `${file.name}: ${counted(read.length, "row")} read, ${refused.length} refused`;
  byId("reading-notes").replaceChildren(...[`Headings: ${meanings}.`, ...notes].map((note) => element("li", {}, note)));
  byId("reading-rows").replaceChildren(...[...refused, ...read].map(({ name, scenario, message }) => {
    const cells = [name, scenario ? "read" : "refused", message].map((cell) => element("td", {}, cell));
    return element("tr", { className: scenario ? "" : "error" }, ...cells);
  }));
  Object.assign(byId("reading-start"), { textContent: `Compute ${counted(read.length, "column")}`, hidden: !read.length });
  byId("reading").hidden = false;
  byId("reading").scrollIntoView({ block: "nearest" });
}

// After a reload: the job that is at work, or how the last one ended, or else the newest result.
export async function resume(state) {
  if (state.job?.running) return follow(state);
  const isCutOff = state.job && !["finished", "unreliable"].includes(state.job.outcome);
  if (isCutOff) sayOutcome(state.job);
  const own = state.results.find((result) => result.input_id && result.input_id === view?.input_id);
  showResults(state.results, isCutOff ? "" : (own ?? state.results[0])?.name);
}

for (const command of ACTIONS) byId(command).onclick = orSay(() => start(command));
byId("stop").onclick = orSay(() => ask("stop", {}));
byId("results").onchange = showResult;
byId("restore").onclick = orSay(async () => {
  const { text } = await ask("open", { result: chosen().name });
  load({ text, stamp: work.stamp, kept: work.kept }, work.name);
});
byId("reading-cancel").onclick = () => (byId("reading").hidden = true);
byId("reading-start").onclick = orSay(async () => {
  if ((await validText()) === table.text) return start("survey", { file: table.file, repair: byId("survey-repair").checked ? "yes" : "" });
  await showTable(table.file);
  say("The scenario has changed, so the table was read again.");
});
document.addEventListener("scenario", markResult);
