// Starts the page, and takes the files that are chosen or dropped.
import { resume, showTable } from "./results.js";
import { openFile, refresh, showFiles } from "./scenario.js";
import { ask, byId, orSay } from "./talk.js";

const takeFile = orSay((file) => (/\.(ya?ml|json)$/i.test(file.name) ? openFile(file) : showTable(file)));
for (const [button, picker] of [["browse", "scenario-file"], ["survey", "survey-file"]]) {
  byId(button).onclick = () => byId(picker).click();
  byId(picker).onchange = async ({ target }) => {
    await takeFile(target.files[0]);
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
  await refresh();
  const state = await ask("state");
  showFiles(state);
  await resume(state);
})();
