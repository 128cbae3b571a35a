// The classes that the object suites measure: four levels, eight properties, sixteen leaves.
// They are written out and compiled as a user's are, since classes made by one loop would share
// their code, and with it V8's feedback.
import { createRequire } from 'node:module';
import { compileFunction } from 'node:vm';
import ts from 'typescript';

export const LEAVES = 16;

const LEVELS = ['base', 'middle', 'family', 'leaf'];

/** The QOM names of a leaf's properties, interned as the literals in a user's code are. */
export const PROPERTIES = Object.keys(
  Object.fromEntries(LEVELS.flatMap((level) => [[`${level}-a`], [`${level}-b`]])),
);

function source(isDecorated) {
  const only = (text) => (isDecorated ? text : '');
  const fields = (level) => `
    ${only("@property('uint32')")} ${level}A = 1;
    ${only("@property('uint32')")} ${level}B = 2;`;
  const leaves = Array.from({ length: LEAVES }, (_, index) => `Leaf${index}`);
  const leaf = (name, index) => `
    ${only(`@qomType('leaf${index}')`)}
    class ${name} extends Family {
      ${fields('leaf')}
      step(by: number): number { return (this.leafA = (this.leafA + by + ${index}) & 0xffff); }
    }`;
  return `
    import { property, qomInterface, QomObject, qomType } from 'typeqom';
    ${only("@qomInterface('signalling')")}
    export abstract class Signalling {}
    ${only("@qomType('base')")}
    export class Base ${only('extends QomObject')} { ${fields('base')} }
    ${only("@qomType('middle', { interfaces: [Signalling] })")}
    export class Middle extends Base { ${fields('middle')} }
    ${only("@qomType('family')")}
    export class Family extends Middle { ${fields('family')} }
    ${leaves.map(leaf).join('')}
    export const leaves = [${leaves}];`;
}

function load(text) {
  const compilerOptions = { target: 'es2022', module: 'commonjs' };
  const { outputText } = ts.transpileModule(text, { compilerOptions });
  const exports = {};
  compileFunction(outputText, ['exports', 'require'])(exports, createRequire(import.meta.url));
  return exports;
}

/** As QOM types, with standard decorators. */
export const decorated = load(source(true));

/** The same classes with no decorators and no `QomObject`. */
export const plain = load(source(false));
