import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { checkout, type Project } from '../cli/project';

/** Gives a project the built TypeQOM, and the checkout's copies of the named packages. */
export function linkPackages(project: Project, ...names: string[]) {
  const modules = join(project.folder, 'node_modules');
  mkdirSync(modules);
  symlinkSync(checkout, join(modules, 'typeqom'), 'junction');
  for (const name of names) {
    symlinkSync(join(checkout, 'node_modules', name), join(modules, name), 'junction');
  }
}
