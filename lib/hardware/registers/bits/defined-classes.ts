const classes = new Set<WeakRef<object>>();
const collected = new FinalizationRegistry<WeakRef<object>>((entry) => classes.delete(entry));

/** The classes of bit fields that still exist, oldest first. Loading a snapshot may need one. */
export const definedClasses = {
  add(made: object): void {
    const entry = new WeakRef(made);
    classes.add(entry);
    collected.register(made, entry);
  },
  all: (): object[] => [...classes].flatMap((entry) => entry.deref() ?? []),
};
