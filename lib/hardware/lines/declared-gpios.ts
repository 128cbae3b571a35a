import { checkOptions, show } from '../../base/arguments';
import { QomError } from '../../base/error';
import type { ObjectState } from '../../object/core/state';
import { addExtension } from '../../type/core/extensions';
import type { Type } from '../../type/core/type';
import { addInputs, bothWays, checkLines, exposeLine } from './add-gpio';
import { stemOf } from './find-gpio';
import { Line } from './line';
import { WIRE } from './wire';

/** Inputs that one method handles: what `@gpioIn` declares. */
export interface GpioInInfo {
  readonly method: string;
  /** Leave it out for `unnamed-gpio-in`. */
  readonly name?: string | undefined;
  /** The default is one. */
  readonly count?: number | undefined;
}

/** A field that holds a `Line`, or an array of them: what `@gpioOut` declares. */
export interface GpioOutInfo {
  readonly member: string;
  /** Leave it out for `unnamed-gpio-out`. */
  readonly name?: string | undefined;
}

declare module '../../type/core/type-info' {
  interface TypeInfo {
    readonly gpioIn?: readonly GpioInInfo[];
    readonly gpioOut?: readonly GpioOutInfo[];
  }
}

type Handlers = Record<string, (level: boolean, index: number) => void>;

const inputsOf = (type: Type): GpioInInfo[] =>
  type.lineage.flatMap(({ info }) => info.gpioIn ?? []);
const outputsOf = (type: Type): GpioOutInfo[] =>
  type.lineage.flatMap(({ info }) => info.gpioOut ?? []);

addExtension<ObjectState>({
  key: 'gpioIn',
  check: checkGpios,
  prepare(type) {
    const inputs = inputsOf(type);
    return {
      constructed({ object }): void {
        const handlers = object as object as Handlers;
        for (const { method, name, count = 1 } of inputs) {
          addInputs(object, name, count, (level, index) => handlers[method]!(level, index));
        }
      },
    };
  },
});

addExtension<ObjectState>({
  key: 'gpioOut',
  check: checkGpios,
  prepare(type) {
    const outputs = outputsOf(type);
    return {
      constructed(owner): void {
        for (const output of outputs) exposeMember(owner, output);
      },
    };
  },
});

function exposeMember(owner: ObjectState, { member, name }: GpioOutInfo): void {
  const label = `${owner.type.className}.${member}`;
  const value: unknown = Reflect.get(owner.object, member);
  for (const line of Array.isArray(value) ? (value as unknown[]) : [value]) {
    if (!(line instanceof Line)) {
      throw new QomError(
        'wrong-type',
        `The output ${label} must be a Line or an array of them, not ${show(line)}. Write ` +
          `readonly ${member} = new Line().`,
      );
    }
    if (line[WIRE].owner) {
      throw new QomError(
        'in-use',
        `The output ${label} holds a Line that is ${line[WIRE].label()} already. Give each output ` +
          "its own new Line(), or offer a part's lines with passGpios().",
      );
    }
    exposeLine(owner, name, line);
  }
}

function checkGpios(type: Type): void {
  const inputNames = new Set<string>();
  const declared = new Set<string>();
  const declare = (key: string, member: unknown, stem = ''): void => {
    if (typeof member !== 'string') {
      throw new QomError('invalid-argument', `A line of type '${type.name}' needs its ${key}.`);
    }
    if (declared.has(`${stem}/${member}`)) {
      throw new QomError(
        'duplicate-property',
        `Type '${type.name}' declares the lines of ${member} twice. An override needs no decorator.`,
      );
    }
    declared.add(`${stem}/${member}`);
  };
  for (const input of inputsOf(type)) {
    const label = `The input ${type.className}.${input?.method}()`;
    checkOptions(input, ['method', 'name', 'count'], label);
    checkLines(input.name, input.count ?? 1, label);
    declare('method', input.method, stemOf('in', input.name));
    inputNames.add(stemOf('in', input.name));
  }
  for (const output of outputsOf(type)) {
    const label = `The output ${type.className}.${output?.member}`;
    checkOptions(output, ['member', 'name'], label);
    checkLines(output.name, 1, label);
    declare('member', output.member);
    const stem = stemOf('out', output.name);
    if (inputNames.has(stem)) throw bothWays(`type '${type.name}'`, stem);
  }
}
