import { join } from 'node:path';
import { Project, checkout, outputOf } from '../cli/project';

it('starts each version of the board by name alone, through the generated table', async () => {
  const sample = JSON.stringify(join(checkout, 'samples/versioned/by-name'));
  const project = new Project({
    'main.ts': `import { mailboxDepth } from ${sample};
      console.log(await mailboxDepth('1.0'), await mailboxDepth('2.0'));`,
  });
  expect(await outputOf(project.typeqom('types', 'main.ts'))).toMatch(/^4 16\n/);
});
