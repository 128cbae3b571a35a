import type { Inspection } from '../model';
import { Board } from './board';
import { append, html } from './dom';
import { visible } from './format';
import { MemoryView } from './memory-view';
import { ObjectView } from './object-view';
import { ResetView } from './reset-view';
import { Router, VIEWS } from './router';
import { Tabs } from './tabs';
import { themeSwitch } from './theme';
import { TreePane } from './tree-pane';
import { WiringView } from './wiring-view';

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

router.follow((route) => {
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
