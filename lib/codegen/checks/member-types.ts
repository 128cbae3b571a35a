import ts from 'typescript';
import { problemAt, type Problem } from '../project/problem';
import { lineageOf, decoratorWith } from './classes';
import type { Classes, SourceClass, AppliedDecorator } from './classes';

/**
 * Reports a member whose type cannot hold its decorator's values, as in `@property('uint8') level =
 * 'high'`. With legacy decorators, the compiler misses this for private members.
 */
export class MemberTypes {
  private readonly checker: ts.TypeChecker;
  /** The value type of each named kind, kept because resolving a decorator's overloads is slow. */
  private readonly valuesByKind = new Map<string, ts.Type | undefined>();

  constructor(private readonly classes: Classes) {
    this.checker = classes.expressions.checker;
  }

  check(owner: SourceClass): Problem[] {
    return owner.members.flatMap((member) => {
      const use = decoratorWith(member, 'value', 'link', 'child');
      const value = use && this.valueOf(use);
      if (!use || !value) return [];
      const declared = this.checker.getTypeAtLocation(member.node.name!);
      const held = use.role === 'child' ? (this.itemOf(declared) ?? declared) : declared;
      if (this.fits(held, value)) return [];
      const subject = use.subject?.getText().replace(/\s+/g, ' ') ?? '';
      const [actual, wanted] = [declared, value].map((type) => this.checker.typeToString(type));
      const message =
        `${owner.name}.${member.name} has the type ${actual}, but @${use.decorator}(${subject}) ` +
        `holds ${wanted}. Change the member's type, or the decorator's ` +
        `${use.role === 'value' ? 'kind' : 'type'}.`;
      return problemAt(member.node.name!, 'wrong-type', message);
    });
  }

  /** The type of one value that the decorator stores. */
  private valueOf(use: AppliedDecorator): ts.Type | undefined {
    if (use.role !== 'value') {
      const target = use.subject && this.classes.namedBy(withoutThunk(use.subject));
      const isClass = target && decoratorWith(target, 'type') && !target.node.typeParameters;
      return isClass ? this.classes.instanceType(target) : this.valueInSignature(use);
    }
    const name = this.classes.expressions.text(use.subject);
    if (name === undefined) return this.valueInSignature(use);
    if (!this.valuesByKind.has(name)) this.valuesByKind.set(name, this.valueInSignature(use));
    return this.valuesByKind.get(name);
  }

  /** The `Value` of the `ValueDecorator<Value>` that the call returns. */
  private valueInSignature({ call, role }: AppliedDecorator): ts.Type | undefined {
    const value = (this.checker.getTypeAtLocation(call) as ts.TypeReference).typeArguments?.[0];
    if (role !== 'child' || !value?.isUnion()) return value;
    return value.types.find((type) => !this.itemOf(type));
  }

  private itemOf(type: ts.Type): ts.Type | undefined {
    const present = type.getNonNullableType();
    const isList = this.checker.isArrayType(present) || this.checker.isTupleType(present);
    return isList ? present.getNumberIndexType() : undefined;
  }

  /** A member fits if it can hold the values, or holds a narrower set of them. */
  private fits(member: ts.Type, value: ts.Type): boolean {
    const { checker } = this;
    // What a type parameter will stand for is not known here.
    if ((member.flags | value.flags) & ts.TypeFlags.Instantiable) return true;
    const present = member.getNonNullableType();
    const [memberItem, valueItem] = [this.itemOf(present), this.itemOf(value)];
    if (memberItem && valueItem) return this.fits(memberItem, valueItem);
    if (this.areUnrelatedTypes(present, value)) return false;
    return checker.isTypeAssignableTo(present, value) || checker.isTypeAssignableTo(value, member);
  }

  /** Whether both are QOM types and neither extends the other, even if their shapes match. */
  private areUnrelatedTypes(first: ts.Type, second: ts.Type): boolean {
    const [one, other] = [this.classes.ofType(first), this.classes.ofType(second)];
    if (!one || !other || !decoratorWith(one, 'type') || !decoratorWith(other, 'type'))
      return false;
    return !lineageOf(one).includes(other) && !lineageOf(other).includes(one);
  }
}

function withoutThunk(node: ts.Expression): ts.Expression {
  return ts.isArrowFunction(node) && ts.isIdentifier(node.body) ? node.body : node;
}
