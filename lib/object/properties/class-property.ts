import { QomError } from '../../base/error';
import { declareProperty } from '../../type/core/declarations';
import type { PropertyInfo, QomClass } from '../../type/core/type-info';
import { checkPlainProperty } from '../../type/registry/check-type-info';
import { lookUpType } from '../../type/registry/lookup';

/**
 * Adds a property to a class, from its `classInit` or an ancestor's `classBaseInit`. QEMU:
 * `object_class_property_add`.
 *
 * ```ts
 * classInit(qomClass, { pins }) {
 *   addClassProperty(qomClass, { name: 'pins', kind: 'uint8', default: pins });
 * }
 * ```
 */
export function addClassProperty<T extends object>(
  qomClass: QomClass<T>,
  property: PropertyInfo<T>,
): void {
  const type = lookUpType(qomClass);
  if (type.status !== 'initialising' || type.isInterface) {
    throw new QomError(
      'class-property',
      `'${type.name}' cannot gain a class property here: only a type of objects can, during its ` +
        'classInit. Use addProperty for one object.',
    );
  }
  checkPlainProperty(property as PropertyInfo, type.name);
  type.declarations = [...type.declarations, declareProperty(property as PropertyInfo, type.name)];
}
