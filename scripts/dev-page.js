// Runs in the page of `npm run dev`, and keeps unsaved work over a reload by accepting the app's offer to recover it.
const KEY = 'reloadedWithUnsavedWork';
const UNTITLED = document.title;

const isEdited = () => document.title.startsWith('•');
const buttonsNamed = (name) =>
  [...document.querySelectorAll('button')].filter((each) => each.textContent === name);

/** Resolves to the first truthy result of `find`, which is called whenever the DOM changes. */
function until(find) {
  return new Promise((resolve) => {
    const observer = new MutationObserver(check);
    function check() {
      const found = find();
      if (!found) return;
      observer.disconnect();
      resolve(found);
    }
    observer.observe(document, { subtree: true, childList: true, characterData: true });
    check();
  });
}

async function recover() {
  // Recovery waits for the files on the command line to open, since they would replace the recovered session.
  const hasStarted = () => !HAS_START_FILES || document.title !== UNTITLED;
  const offer = await until(() => hasStarted() && buttonsNamed('Recover').at(-1));
  const asksFirst = isEdited();
  offer.click();
  if (asksFirst) (await until(() => buttonsNamed("Don't save").at(0))).click();
  sessionStorage.removeItem(KEY);
}

let isReloading = false;
import.meta.hot.on('vite:beforeFullReload', () => {
  isReloading = true;
  if (isEdited()) sessionStorage.setItem(KEY, 'true');
});
// This listener runs before the app's, and stops it from making the browser ask for confirmation at each reload.
addEventListener('beforeunload', (event) => isReloading && (event.preventDefault = () => {}), {
  capture: true,
});

if (sessionStorage.getItem(KEY)) void recover();
