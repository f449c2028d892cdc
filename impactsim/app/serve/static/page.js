// The page holds one thing, the scenario's text. The server edits it, reads it and draws it.
"use strict";
const byId = (id) => document.getElementById(id);
const fields = [...document.querySelectorAll(".field input")];
const yaml = byId("yaml"), EMPTY = "version: 1\n", ACTIONS = ["assess", "repair", "run", "survey"];
const unsent = new Map(); // what has been typed into fields since the last request
let sending = Promise.resolve(), view = null, busy = false;
let kept = localStorage.kept ?? EMPTY; // the text as it was last opened or saved

async function ask(action, data) {
  const isForm = data instanceof FormData;
  const options = { method: "POST", body: isForm ? data : JSON.stringify(data) };
  if (!isForm) options.headers = { "Content-Type": "application/json" };
  const response = await fetch(`/api/${action}`, data && options).catch(() => {
    throw new Error("The server does not answer. Start it again with `impactsim serve`.");
  });
  const answer = await response.json();
  if (!response.ok) throw new Error(answer.error);
  return answer;
}

function say(text, kind = "") {
  Object.assign(byId("status"), { textContent: text, className: kind });
}
const orSay = (work) => (...given) => work(...given).catch((error) => say(error.message, "error"));

function formData(values) {
  const data = new FormData();
  for (const [name, value] of Object.entries(values)) data.append(name, value);
  return data;
}

// The scenario

function showMessages() {
  const onForm = !byId("form").hidden, untouched = yaml.value.trim() === EMPTY.trim();
  const messages = untouched ? [] : view.messages;
  for (const input of fields) {
    const own = messages.filter((message) => message.field === input.id);
    const text = own.map((message) => message.text).join(" ");
    Object.assign(byId(`${input.id}-message`), { textContent: text, className: `message ${own[0]?.kind ?? ""}` });
    input.setAttribute("aria-invalid", own[0]?.kind === "error");
  }
  const listed = messages.filter((message) => !onForm || !message.field || message.kind === "error");
  byId("messages").replaceChildren(...listed.map(({ kind, field, line, text }) => {
    const place = onForm && field ? byId(field).labels[0].textContent : line && `Line ${line}`;
    return Object.assign(document.createElement("li"), { className: kind, textContent: place ? `${place}: ${text}` : text });
  }));
}

function show(answer, typedKey) {
  view = answer;
  localStorage.text = yaml.value;
  for (const input of fields) {
    const value = view.values && view.values[input.id];
    input.disabled = value === null;
    input.title = input.disabled ? "The YAML has this in a form that only it can change." : "";
    const beingTyped = input.id === typedKey || unsent.has(input.id);
    if (!beingTyped) input.value = value ?? "";
  }
  if (view.drawing) byId("drawing").src = `data:image/svg+xml,${encodeURIComponent(view.drawing)}`;
  if (view.drawing || !typedKey) byId("drawing").hidden = !view.drawing; // a half-typed value only fades it
  byId("drawing").classList.toggle("outdated", !view.drawing);
  byId("no-drawing").hidden = !byId("drawing").hidden;
  showMessages();
}

// Requests go one after another, for each edit needs the text that the last one left.
function refresh(key) {
  sending = sending.then(orSay(async () => {
    if (key && !unsent.has(key)) return;
    const text = yaml.value, edit = key ? { key, value: unsent.get(key) } : {};
    unsent.delete(key);
    const answer = await ask("view", { text, units: byId("units").value, ...edit });
    if (yaml.value !== text) return; // the YAML has been typed in since
    if (key) yaml.value = answer.text;
    show(answer, key);
  }));
  return sending;
}

function load(text, name) {
  if (yaml.value !== kept && !confirm("The scenario has changes that are not saved. Replace it?")) return;
  yaml.value = localStorage.kept = kept = text;
  byId("name").value = localStorage.name = name;
  say("");
  refresh();
}

async function save() {
  await sending;
  const request = { text: yaml.value, name: byId("name").value.replace(/(\.ya?ml)?$/i, (end) => end || ".yaml") };
  let { saved } = await ask("save", request);
  if (!saved && confirm(`${request.name} exists. Replace it?`)) ({ saved } = await ask("save", { ...request, replace: "yes" }));
  if (!saved) return;
  Object.assign(localStorage, { kept: (kept = request.text), name: request.name });
  say(`Saved ${request.name}.`);
  showFiles(await ask("state"));
}

async function openFile(file) {
  load((await ask("open", formData({ file }))).text, file.name);
}

function showFiles({ examples, files }) {
  const groups = [["In this folder", "name", files], ["Examples", "example", examples]];
  byId("choice").replaceChildren(...groups.filter((group) => group[2].length).map(([label, kind, names]) => {
    const group = Object.assign(document.createElement("optgroup"), { label });
    group.append(...names.map((name) => new Option(name, JSON.stringify({ [kind]: name }))));
    return group;
  }));
}

function selectTab(name) {
  for (const [own, panel] of [["form", "form"], ["yaml", "yaml-panel"]]) {
    byId(`${own}-tab`).setAttribute("aria-selected", own === name);
    byId(panel).hidden = own !== name;
  }
  refresh();
}

// Jobs and results

function showResult() {
  const name = byId("results").value, command = name.split("-")[0];
  const folder = `/results/${encodeURIComponent(name)}`, verdict = byId("results").selectedOptions[0].dataset.verdict;
  const frame = byId("report").cloneNode(); // a new frame loads again, even at the same address
  frame.src = byId("alone").href = `${folder}/report.html${command === "run" ? "#play" : ""}`;
  byId("report").replaceWith(frame);
  const file = command === "survey" ? "survey.xlsx" : verdict === "repaired" ? "repaired.yaml" : "";
  Object.assign(byId("download"), { hidden: !file, href: `${folder}/${file}`, textContent: `Download ${file}` });
}

function showResults(results, chosen) {
  byId("shown").hidden = !results.length;
  byId("results").replaceChildren(...results.map(({ name, verdict, utilisation }) => {
    const words = [verdict?.replaceAll("_", " "), utilisation?.toFixed(2)].filter(Boolean).join(", ");
    const option = new Option(words ? `${name}: ${words}` : name, name, false, name === chosen);
    option.dataset.verdict = verdict;
    return option;
  }));
  if (results.length) showResult();
}

function setBusy(now) {
  if (!now && document.activeElement === byId("stop")) byId("assess").focus();
  busy = now;
  byId("working").hidden = !now;
  for (const id of ACTIONS) byId(id).setAttribute("aria-disabled", now);
}

async function follow(state) {
  try {
    while (state.job.running) {
      setBusy(true);
      byId("stage").textContent = state.job.stage;
      if (state.job.done) byId("progress").value = state.job.done;
      else byId("progress").removeAttribute("value");
      say(state.job.lines.join("\n"));
      await new Promise((resume) => setTimeout(resume, 300));
      state = await ask("state");
    }
  } finally {
    setBusy(false);
  }
  const { stopped, outcome, lines, result } = state.job, failed = ["refused", "failed"].includes(outcome);
  say(stopped ? "Stopped." : lines.join("\n"), failed ? "error" : "");
  if (stopped || failed || !state.results.some(({ name }) => name === result)) return;
  showResults(state.results, result);
  byId("shown").scrollIntoView();
}

async function start(command, file) {
  await sending;
  if (busy) return;
  if (!view.valid) {
    const [{ field, text }] = view.messages;
    say(`Mend the scenario first. ${text}`, "error");
    (field && !byId("form").hidden ? byId(field) : yaml).focus();
    return;
  }
  const values = { command, text: yaml.value, units: byId("units").value };
  const repair = byId("survey-repair").checked ? "yes" : "";
  await follow(await ask("start", file ? formData({ ...values, file, repair }) : values));
}

// Wiring

for (const input of fields) {
  input.oninput = () => {
    unsent.set(input.id, input.value);
    refresh(input.id);
  };
}
yaml.oninput = () => refresh();
byId("units").onchange = () => {
  localStorage.units = byId("units").value;
  refresh();
};
for (const name of ["form", "yaml"]) byId(`${name}-tab`).onclick = () => selectTab(name);
byId("new").onclick = () => load(EMPTY, "column.yaml");
byId("save").onclick = orSay(save);
byId("open").onclick = orSay(async () => {
  const choice = JSON.parse(byId("choice").value);
  load((await ask("open", choice)).text, choice.name ?? `${choice.example}.yaml`);
});
for (const command of ["assess", "repair", "run"]) byId(command).onclick = orSay(() => start(command));
byId("stop").onclick = orSay(() => ask("stop", {}));
byId("results").onchange = showResult;

const takeFile = orSay((file) => (/\.(ya?ml|json)$/i.test(file.name) ? openFile(file) : start("survey", file)));
for (const [button, picker] of [["browse", "scenario-file"], ["survey", "survey-file"]]) {
  byId(button).onclick = () => byId(picker).click();
  byId(picker).onchange = ({ target }) => {
    takeFile(target.files[0]);
    target.value = "";
  };
}
document.ondragover = (event) => {
  event.preventDefault();
  document.body.classList.add("dropping");
};
document.ondragleave = () => document.body.classList.remove("dropping");
document.ondrop = (event) => {
  document.body.classList.remove("dropping");
  if (!event.dataTransfer.files.length) return;
  event.preventDefault();
  takeFile(event.dataTransfer.files[0]);
};

orSay(async () => {
  yaml.value = localStorage.text ?? EMPTY;
  byId("name").value = localStorage.name ?? "column.yaml";
  byId("units").value = localStorage.units ?? "si";
  refresh();
  const state = await ask("state");
  showFiles(state);
  showResults(state.results);
  if (state.job?.running) await follow(state);
})();
