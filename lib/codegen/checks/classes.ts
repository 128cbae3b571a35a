import ts from 'typescript';
import type { Type } from '../../type/core/type';
import { hasModifier, writtenName, type Expressions } from './expressions';
import { BUILT_IN_TYPES, DECORATOR_ROLES, isInLibrary, type Role } from './library';
import { mayWrapOurs } from './wrappers';

/** One of TypeQOM's decorators on a class or member, with its arguments. */
export interface AppliedDecorator {
  readonly node: ts.Node;
  readonly call: ts.CallExpression;
  readonly decorator: string;
  readonly role: Role;
  /** The name, kind, phase or type that comes before the options. */
  readonly subject: ts.Expression | undefined;
  readonly options: ts.Expression | undefined;
}

interface Decorated {
  readonly decorators: AppliedDecorator[];
  /**
   * Whether other code may apply TypeQOM's decorators to it, so that `decorators` may lack some.
   */
  hasUnknownDecorator: boolean;
}

export interface Member extends Decorated {
  readonly node: ts.ClassElement;
  readonly name: string;
}

export interface SourceClass extends Decorated {
  readonly node: ts.ClassLikeDeclaration;
  readonly name: string;
  readonly parent: SourceClass | undefined;
  readonly members: readonly Member[];
  /** The registered type, if this is one of TypeQOM's base classes. */
  readonly builtIn: Type | undefined;
}

/** A class and its ancestors, the nearest first. */
export function lineageOf(start: SourceClass | undefined): SourceClass[] {
  const lineage: SourceClass[] = [];
  for (let at = start; at; at = at.parent) lineage.push(at);
  return lineage;
}

export function decoratorWith(
  { decorators }: Decorated,
  ...roles: Role[]
): AppliedDecorator | undefined {
  return decorators.find(({ role }) => roles.includes(role));
}

/** Reads each class once, with its ancestors, wherever they are declared. */
export class Classes {
  /** The project's classes by QOM name, where that is a literal that only one class has. */
  readonly byTypeName = new Map<string, SourceClass | undefined>();
  private readonly known = new Map<ts.Node, SourceClass | undefined>();

  constructor(readonly expressions: Expressions) {}

  read(node: ts.Node | undefined): SourceClass | undefined {
    if (!node || !ts.isClassLike(node)) return undefined;
    if (this.known.has(node)) return this.known.get(node);
    // A class that extends itself, which the compiler reports, ends its lineage here.
    this.known.set(node, undefined);
    const name = writtenName(node) ?? '(anonymous class)';
    const read: SourceClass = {
      ...this.decoratorsOf(node),
      node,
      name,
      parent: this.parentOf(node),
      members: node.members.flatMap((member) => this.readMember(member)),
      builtIn: BUILT_IN_TYPES.has(name) && isInLibrary(node) ? BUILT_IN_TYPES.get(name) : undefined,
    };
    this.known.set(node, read);
    const typeName = this.expressions.text(decoratorWith(read, 'type', 'interface')?.subject);
    if (typeName) this.byTypeName.set(typeName, this.byTypeName.has(typeName) ? undefined : read);
    return read;
  }

  /** The class that an expression stands for, itself or by its QOM name. */
  namedBy(expression: ts.Expression): SourceClass | undefined {
    const typeName = this.expressions.text(expression);
    if (typeName !== undefined) return this.byTypeName.get(typeName);
    return this.read(this.expressions.declarationOf(expression));
  }

  ofType(type: ts.Type): SourceClass | undefined {
    return this.read(type.getSymbol()?.valueDeclaration);
  }

  instanceType({ node }: Pick<SourceClass, 'node'>): ts.Type {
    const { checker } = this.expressions;
    const type = checker.getTypeAtLocation(node);
    // A class expression's own type is its constructor's.
    const symbol = type.getSymbol();
    return symbol ? checker.getDeclaredTypeOfSymbol(symbol) : type;
  }

  /** Reads an expression such as `property('str')`, if it calls one of TypeQOM's decorators. */
  readDecorator(expression: ts.Expression, node: ts.Node): AppliedDecorator | undefined {
    const call = this.expressions.resolve(expression);
    if (!ts.isCallExpression(call)) return undefined;
    const decorator = this.expressions.libraryFunction(call.expression) ?? '';
    const role = DECORATOR_ROLES.get(decorator);
    if (!role) return undefined;
    const last = call.arguments.at(-1);
    const options = last && this.isOptions(last, call.arguments.length) ? last : undefined;
    const subject = call.arguments[0] === options ? undefined : call.arguments[0];
    return { node, call, decorator, role, subject, options };
  }

  /** Whether a decorator's last argument is its options, and not a name, a kind or a type. */
  private isOptions(argument: ts.Expression, count: number): boolean {
    const node = this.expressions.resolve(argument);
    if (ts.isStringLiteralLike(node) || ts.isArrowFunction(node)) return false;
    if (count > 1) return true;
    const type = this.expressions.checker.getTypeAtLocation(argument);
    const isKind = type.getProperty('check') && type.getProperty('name');
    const isTypeRef = type.getProperty('prototype') ?? type.getCallSignatures()[0];
    return !isKind && !isTypeRef && !(type.flags & ts.TypeFlags.StringLike);
  }

  private parentOf(node: ts.ClassLikeDeclaration): SourceClass | undefined {
    if (!node.heritageClauses?.some(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)) return;
    const base = this.instanceType({ node }).getBaseTypes()?.[0];
    // A mixin gives an intersection, whose last class is the one that it was applied to.
    const bases = base?.isIntersection() ? base.types : base ? [base] : [];
    return bases.map((each) => this.ofType(each)).findLast((each) => each !== undefined);
  }

  private readMember(node: ts.ClassElement): Member[] {
    const name = writtenName(node);
    if (name === undefined || hasModifier(node, ts.ModifierFlags.Static)) return [];
    return [{ ...this.decoratorsOf(node), node, name }];
  }

  private decoratorsOf(node: ts.Node): Decorated {
    const all = (ts.canHaveDecorators(node) && ts.getDecorators(node)) || [];
    const decorators = all.flatMap((each) => this.readDecorator(each.expression, each) ?? []);
    const others = all.filter((each) => !decorators.some((use) => use.node === each));
    return {
      decorators,
      hasUnknownDecorator: others.some((each) => mayWrapOurs(each, this.expressions)),
    };
  }
}
