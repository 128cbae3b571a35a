import { QomError } from '../type/error';
import { listTypes } from '../type/describe';
import { didYouMean } from '../type/suggest';

const shortName = (type: string): string => type.replace(/-machine$/, '');

/** The type that `--machine name` means, or the only machine if there is no name. */
export function chooseMachine(name: string | undefined): string {
  const types = listTypes({ implements: 'machine' }).map((type) => type.name);
  const names = types.map(shortName);
  const [first] = types;
  if (first === undefined) {
    throw new QomError(
      'no-machine',
      "The modules define no machine. Add one: @qomType('my-machine') class MyBoard extends Machine {}",
    );
  }
  const choices = `Choose with --machine: ${names.join(', ')}.`;
  if (name === undefined) {
    if (types.length === 1) return first;
    throw new QomError('bad-usage', `The modules define ${types.length} machines. ${choices}`);
  }
  const chosen = [`${name}-machine`, name].find((type) => types.includes(type));
  if (chosen !== undefined) return chosen;
  const advice = didYouMean(shortName(name), names) || ` ${choices}`;
  throw new QomError('no-machine', `There is no machine '${name}'.${advice}`);
}
