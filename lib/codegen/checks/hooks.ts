import ts from 'typescript';
import { problemAt, type Problem } from '../project/problem';
import { lineageOf, decoratorWith, type Member, type SourceClass } from './classes';
import { hasModifier, type Expressions } from './expressions';
import { mayChain, repeatedCall, returnsIn, superCallsIn } from './super-calls';

/** The implementation of a hook that `super` reaches. */
interface Inherited {
  /** The name of its class. */
  readonly owner: string;
  /** It is a built-in hook that does nothing, so an override need not call it. */
  readonly empty: boolean;
}

/** Reports hooks that are async, and overrides that call `super` never or twice. */
export function checkHooks(owner: SourceClass, expressions: Expressions): Problem[] {
  return owner.members.flatMap((member) => {
    const inherited = inheritedHook(owner, member.name);
    if (!inherited && !decoratorWith(member, 'hook')) return [];
    return checkHook(owner, member, inherited, expressions) ?? [];
  });
}

/** The same for one method, which overrides a hook of the class named `above`. */
export function checkOverride(
  owner: SourceClass,
  member: Member,
  above: string,
  expressions: Expressions,
): Problem | undefined {
  return checkHook(owner, member, { owner: above, empty: false }, expressions);
}

function checkHook(
  owner: SourceClass,
  member: Member,
  inherited: Inherited | undefined,
  expressions: Expressions,
): Problem | undefined {
  const { node, name } = member;
  if (!ts.isMethodDeclaration(node) || !node.body) return undefined;
  if (isAsync(node, node.body, expressions.checker)) {
    const message =
      `${owner.name}.${name}() returns a promise, but hooks are synchronous. Remove async, and ` +
      'do the waiting outside the hook.';
    return problemAt(node.name, 'async-hook', message);
  }
  return inherited && checkChaining(owner, member, node.body, inherited, expressions);
}

function inheritedHook({ parent }: SourceClass, method: string): Inherited | undefined {
  let nearest: SourceClass | undefined;
  for (const owner of lineageOf(parent)) {
    const builtIn = owner.builtIn?.info.hooks?.find((hook) => hook.method === method);
    if (builtIn)
      return { owner: (nearest ?? owner).name, empty: !nearest && builtIn.empty === true };
    const own = owner.members.filter(
      ({ name, node }) =>
        name === method &&
        ts.isMethodDeclaration(node) &&
        !hasModifier(node, ts.ModifierFlags.Abstract),
    );
    if (own.length > 0) nearest ??= owner;
    if (own.some((member) => decoratorWith(member, 'hook')))
      return { owner: nearest!.name, empty: false };
  }
  return undefined;
}

function isAsync(node: ts.MethodDeclaration, body: ts.Block, checker: ts.TypeChecker): boolean {
  if (hasModifier(node, ts.ModifierFlags.Async)) return true;
  return returnsIn(body).some(
    ({ expression }) =>
      expression && checker.getTypeAtLocation(expression).getProperty('then') !== undefined,
  );
}

function checkChaining(
  owner: SourceClass,
  member: Member,
  body: ts.Block,
  inherited: Inherited,
  expressions: Expressions,
): Problem | undefined {
  const { name } = member;
  const [override, above] = [`${owner.name}.${name}()`, `${inherited.owner}.${name}()`];
  // The `parent` option may be on any of several decorators, such as @onWrite and @hook.
  const option = member.decorators
    .map((use) => (use.role === 'hook' ? expressions.option(use.options, 'parent') : undefined))
    .find((found) => found !== undefined);
  const parent = expressions.text(option);
  const calls = superCallsIn(body, name);

  const byRuntime = parent === 'first' || parent === 'last';
  const mayRepeat = option !== undefined || member.hasUnknownDecorator;
  const extra = byRuntime ? calls[0] : !mayRepeat && repeatedCall(calls);
  if (extra) {
    const message =
      `${override} calls super.${name}() ${byRuntime ? `despite { parent: '${parent}' }` : 'twice'}, ` +
      `so ${above} would run twice. ${byRuntime ? 'Remove the call or the option.' : 'Call it once.'}`;
    return problemAt(extra, 'repeated-super', message);
  }

  const isWaived = inherited.empty || option !== undefined || member.hasUnknownDecorator;
  if (isWaived || calls.length > 0 || alwaysThrows(body)) return undefined;
  if (mayChain(owner, member, expressions)) return undefined;
  const message =
    `${override} never calls super.${name}(), so ${above} would not run. Call it, or mark the ` +
    "override @hook({ parent: 'replace' }).";
  return problemAt(member.node.name!, 'missing-super', message);
}

/** An override that never returns need not call `super`. */
function alwaysThrows(body: ts.Block): boolean {
  return body.statements.some(ts.isThrowStatement) && returnsIn(body).length === 0;
}
