// Virtual time, timers and counters. A callback cannot be stored, so a snapshot says which of the
// live machine's timers to set: the one that a field holds in the same place, or else the fixture
// at the same position. Timers are listed in the order in which they will fire.

import { DownCounter } from '../../../hardware/time/down-counter';
import { fixturesOf, positionOf } from '../../../hardware/time/fixtures';
import { timelineOf, type Alarm, type Timeline } from '../../../hardware/time/timeline';
import { Timer } from '../../../hardware/time/timer';
import { pendingWorkOf } from '../../../hardware/time/when-done';
import type { ObjectState } from '../../../object/core/state';
import type { Data } from '../../core/data';
import type { Commit, Loading, Saving, SystemPart, ValueKind } from '../../core/parts';
import { Reader } from '../../core/reader';
import { prepareCounter, resumeCounter, saveCounter } from './counters';

/** For each save, the timers and counters that it has met in fields. */
const metInFields = new WeakMap<Saving, object[]>();
/** For each load, the commits of the counters in fields, which must wait until time is restored. */
const counterCommits = new WeakMap<Loading, Commit[]>();

function listFor<Key extends object, Item>(lists: WeakMap<Key, Item[]>, key: Key): Item[] {
  if (!lists.has(key)) lists.set(key, []);
  return lists.get(key)!;
}

export const timerKind: ValueKind<Timer> = {
  name: 'timer',
  matches: (value) => value instanceof Timer,
  save(timer, saving) {
    listFor(metInFields, saving).push(timer);
    return positionOf(timer['alarm'].owner, timer) ?? null;
  },
  prepare(timer, data, loading) {
    const saved = data === null ? undefined : new Reader(data, 'a timer', loading);
    const live = positionOf(timer['alarm'].owner, timer);
    // A class that has gained or lost a timer numbers them anew, so only the field can tell.
    if (saved && live?.of === saved.integer('of') && live.index !== saved.integer('index')) {
      loading.refuse(
        'holds another Timer than it did in the snapshot, and a callback cannot be stored. Keep ' +
          'each timer in one field, and declare them in the same order',
      );
    }
    return () => {};
  },
};

export const counterKind: ValueKind<DownCounter> = {
  name: 'counter',
  matches: (value) => value instanceof DownCounter,
  save(counter, saving) {
    listFor(metInFields, saving).push(counter);
    return saveCounter(counter);
  },
  prepare(counter, data, loading) {
    const saved = new Reader(data, 'a counter', loading);
    listFor(counterCommits, loading).push(prepareCounter(counter, saved));
    return () => {};
  },
};

export const timePart: SystemPart = { name: 'time', save: saveTime, prepare: prepareTime };

function alarmOf(holder: object | undefined): Timer['alarm'] | undefined {
  const timer = holder instanceof DownCounter ? holder['timer'] : holder;
  return timer instanceof Timer ? timer['alarm'] : undefined;
}

/** Oldest first, which is the order in which they set their timers when a clock changes. */
function startedCounters(timeline: Timeline): DownCounter[] {
  return [...timeline.nextZeros.keys()] as DownCounter[];
}

function saveTime(saving: Saving): Data {
  const timeline = timelineOf(saving.system);
  if (timeline.ringing) saving.refuse("is in a timer's callback. Save once it has returned");
  if (timeline.isRunning) saving.refuse('is in the middle of an instruction. Save once it is over');
  for (const owner of pendingWorkOf(saving.system).values()) {
    saving.refuse(
      `has work of ${owner.label()} pending in whenDone(), which cannot be stored. Save once it ` +
        'is done, or cancel it before a save and start it again after a load',
    );
  }
  const places = placesOf(saving);
  const unheld = (what: string, owner: ObjectState): never =>
    saving.refuse(
      `has ${what} of ${owner.label()} that no saved field holds, and that another machine would ` +
        'not have. Make it in the constructor or in realize(), and reuse it',
    );
  const counters: Data[] = [];
  const alarmPlaces = new Map<Alarm | undefined, Data>();
  for (const [holder, place] of places) {
    if (!alarmPlaces.has(alarmOf(holder))) alarmPlaces.set(alarmOf(holder), place);
    if (holder instanceof DownCounter && saving.idOf(holder) === undefined) {
      counters.push({ place, state: saveCounter(holder) });
    }
  }
  const started = startedCounters(timeline).flatMap((counter) => {
    const place = places.get(counter);
    if (place) return { place };
    return counter.running ? unheld('a running DownCounter', counter['owner']) : [];
  });
  const timers = timeline.alarms.sorted().map((alarm) => ({
    place: alarmPlaces.get(alarm) ?? unheld('a set Timer', alarm.owner),
    deadline: alarm.deadline,
  }));
  return { now: timeline.now, timers, counters, started };
}

/** How another machine can find each timer and counter. Those in fields come first. */
function placesOf(saving: Saving): Map<object, Data> {
  const places = new Map<object, Data>();
  for (const held of listFor(metInFields, saving)) places.set(held, { id: saving.idOf(held)! });
  for (const owner of saving.objects) {
    fixturesOf(owner).forEach((fixture, index, { length }) => {
      if (!places.has(fixture)) places.set(fixture, { owner: owner.path()!, index, of: length });
    });
  }
  return places;
}

/** Gives a function that finds the live timer or counter at a place from `placesOf`. */
function finderFor(loading: Loading): (entry: Reader) => object | undefined {
  let byPath: Map<string | undefined, object[]> | undefined;
  return (entry) => {
    const place = entry.child('place', 'a timer or counter');
    if (place.has('id')) return loading.valueOf(place.integer('id'));
    byPath ??= new Map(loading.objects.map((owner) => [owner.path(), fixturesOf(owner)]));
    const path = place.string('owner');
    const fixtures = byPath.get(path);
    if (fixtures?.length === place.integer('of')) return fixtures[place.integer('index')];
    return loading.refuse(
      `has other timers or counters at ${path} than the snapshot, which names one that no field ` +
        'holds. Build the machine the same way',
    );
  };
}

function prepareTime(data: Data | undefined, loading: Loading): Commit {
  const timeline = timelineOf(loading.system);
  if (timeline.isRunning)
    loading.refuse('is in the middle of an instruction. Load once it is over');
  const saved = new Reader(data, 'a virtual time', loading);
  const now = saved.bigint('now');
  const find = finderFor(loading);
  const commits = listFor(counterCommits, loading);
  const findCounter = (entry: Reader): DownCounter => {
    const found = find(entry);
    return found instanceof DownCounter
      ? found
      : loading.refuse('has no match for a saved counter');
  };
  for (const entry of saved.children('counters', 'a counter')) {
    commits.push(prepareCounter(findCounter(entry), entry.child('state', 'a counter')));
  }
  const started = saved.children('started', 'a counter').map(findCounter);
  const timers = saved.children('timers', 'a timer').flatMap((entry) => {
    const deadline = entry.bigint('deadline', now);
    const alarm = alarmOf(find(entry));
    if (alarm?.owner.life === 'alive') return { alarm, deadline };
    return loading.refuse(`has no match for the saved timer that is due at ${deadline} ns`);
  });
  return () => {
    // Whatever the machine was waiting for belongs to a future that will not come.
    for (const cancel of pendingWorkOf(loading.system).keys()) cancel();
    for (const counter of startedCounters(timeline)) counter.stop();
    while (timeline.alarms.first) timeline.alarms.first.cancel();
    timeline.jumpTo(now);
    for (const commit of commits) commit();
    started.forEach(resumeCounter);
    for (const { alarm, deadline } of timers) alarm.set(deadline);
  };
}
