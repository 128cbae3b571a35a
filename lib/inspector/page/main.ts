// The script of the inspector's page. state/ holds the machine's data and the selection, frame/ the
// tree and the tabs, and views/ and wiring/ what the tabs show. All are made of widgets/.
import type { Inspection } from '../model';
import { Tabs } from './frame/tabs';
import { themeSwitch } from './frame/theme';
import { TreePane } from './frame/tree-pane';
import { Board } from './state/board';
import { Router, VIEWS } from './state/router';
import { MemoryView } from './views/memory';
import { ObjectView } from './views/object';
import { ResetView } from './views/reset';
import { append, html } from './widgets/dom';
import { visible } from './widgets/format';
import { WiringView } from './wiring/view';

const VIEW_CLASSES = {
  object: ObjectView,
  wiring: WiringView,
  memory: MemoryView,
  reset: ResetView,
};

const board = new Board(
  JSON.parse(document.getElementById('inspection')!.textContent) as Inspection,
);
const machineName = board.typeOf(board.data.machine).name;
const router = new Router(board);
const tabs = new Tabs(router, (name) => new VIEW_CLASSES[name](board, router));
const tree = new TreePane(board, router, () => tabs.focusPanel());

append(document.body, [
  html('header', {}, html('h1', {}, machineName), themeSwitch()),
  tree.element,
  html('main', {}, tabs.list, tabs.panel),
]);

router.onChange((route) => {
  document.title = visible(`${board.paths[route.id]} · ${machineName}`);
  tree.show(route.id);
  tabs.show(route);
});

addEventListener('keydown', (event) => {
  if (event.target === tree.input || event.altKey || event.ctrlKey || event.metaKey) return;
  const view = VIEWS[Number(event.key) - 1];
  if (view) router.go({ view });
  else if (event.key === '/') tree.input.select();
  else if (event.key === 'Escape') document.getElementById('tree')!.focus();
  else return;
  event.preventDefault();
});
