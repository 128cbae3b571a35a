import { checkOptions } from '../lib/base/arguments';
import {
  chainGroupHooks,
  describeGroup,
  groupLineage,
} from '../lib/hardware/registers/layout/group-classes';
import type { RegisterGroup } from '../lib/hardware/registers/layout/register-group';
import { GROUP_OPTIONS } from '../lib/hardware/registers/layout/register-info';
import type { RegisterGroupOptions } from '../lib/hardware/registers/layout/register-info';
import '../lib/hardware/registers/registers';
import { declaredBy, memberDecorator, refuseBareUse } from './dialects';
import type { Bare, CallIt } from './misuse';
import type { WithSources } from './register-signatures';
import type { FieldDecorator } from './signatures';

/** Refuses the decorator without its parentheses. */
export function registerGroup<Args extends unknown[]>(
  ...args: Bare<Args>
): CallIt<Args, '@registerGroup(0x0, TheGroup)'>;
/**
 * Fills a field with a `RegisterGroup` whose registers start at `offset`, or with `count` of them.
 *
 * ```ts
 * @registerGroup(0x100, Channel, { count: 4, stride: 0x20 }) readonly channels!: Channel[];
 * ```
 */
export function registerGroup<Group extends RegisterGroup>(
  offset: number,
  group: new () => Group,
  options: RegisterGroupOptions & { readonly count: number; readonly stride: number },
): FieldDecorator<Group[], 'an array of the group, or remove { count }'>;
export function registerGroup<Group extends RegisterGroup, const Count extends string>(
  offset: number,
  group: new () => Group,
  options: RegisterGroupOptions & { readonly countFrom: Count; readonly stride: number },
): WithSources<Count> & FieldDecorator<Group[], 'an array of the group, or remove { countFrom }'>;
export function registerGroup<Group extends RegisterGroup>(
  offset: number,
  group: new () => Group,
  options?: Omit<RegisterGroupOptions, 'count' | 'stride'>,
): FieldDecorator<Group, 'one of the group, or add { count, stride } for an array'>;
export function registerGroup(
  offset: number,
  group: new () => RegisterGroup,
  options: RegisterGroupOptions = {},
): unknown {
  refuseBareUse('registerGroup', [offset, group]);
  checkOptions(options, GROUP_OPTIONS, '@registerGroup');
  for (const each of groupLineage(group)) describeGroup(each, declaredBy(each));
  // Decorated hooks are wrapped now, because a test may spy on them before the first use.
  if (groupLineage(group).some((each) => declaredBy(each).hooks)) chainGroupHooks(group);
  return memberDecorator('registerGroup', ['field'], ({ name }) => ({
    list: 'registers',
    info: { ...options, offset, group, member: name },
  }));
}
