import { Clock, clockNodeOf } from '../../../hardware/clocks/clock';
import { rateOf } from '../../../hardware/clocks/rate';
import type { ObjectPart } from '../../core/parts';
import { Reader } from '../../core/reader';

/** Every clock has its own rate in the snapshot, so none is propagated and no hook runs. */
export const clockPart: ObjectPart = {
  name: 'clock',
  save({ object }) {
    if (!(object instanceof Clock)) return undefined;
    const { rate, multiplyHzBy, divideHzBy, source } = clockNodeOf(object);
    return { ...rate, multiplyHzBy, divideHzBy, source: source?.state.path() ?? '' };
  },
  prepare({ object }, data, loading) {
    if (!(object instanceof Clock)) return undefined;
    const node = clockNodeOf(object);
    const saved = new Reader(data, 'a rate', loading);
    const [source, liveSource] = [saved.string('source'), node.source?.state.path() ?? ''];
    if (source !== liveSource) {
      loading.refuse(
        `is driven by ${liveSource || 'no clock'}, but by ${source || 'no clock'} in the ` +
          'snapshot. Connect the clocks the same way',
      );
    }
    const fields = {
      rate: rateOf(saved.bigint('cycles'), saved.bigint('nanoseconds', 1n)),
      multiplyHzBy: saved.bigint('multiplyHzBy'),
      divideHzBy: saved.bigint('divideHzBy', 1n),
    };
    return () => void Object.assign(node, fields);
  },
};
