import { enumOf, listOf, structOf } from '../../type/kinds/compound';
import { MIGRATION_STATUS } from '../control/declared-events';
import { migrate, migrationOf } from '../control/migration';
import { handlerOf, type Handler } from './handler';

const capabilities = listOf(
  structOf('MigrationCapabilityStatus', {
    capability: enumOf('MigrationCapability', ['events']),
    state: 'bool',
  }),
);

export const MIGRATION_COMMANDS: Readonly<Record<string, Handler>> = {
  migrate: {
    ...handlerOf({
      args: { uri: 'str' },
      // QEMU ignores `detach` too.
      optionalArgs: { detach: 'bool' },
      run: ({ uri }, emulator) => migrate(emulator, uri),
    }),
    repliesFirst: true,
  },
  'query-migrate': handlerOf(
    { run: (_, { system }) => migrationOf(system).info },
    {
      optional: {
        status: MIGRATION_STATUS,
        'total-time': 'int',
        downtime: 'int',
        'error-desc': 'str',
      },
    },
  ),
  'migrate-set-capabilities': handlerOf({
    args: { capabilities },
    run(args, { system }) {
      for (const { state } of args.capabilities) migrationOf(system).sendsEvents = state;
    },
  }),
  'query-migrate-capabilities': handlerOf(
    { run: (_, { system }) => [{ state: migrationOf(system).sendsEvents, capability: 'events' }] },
    capabilities,
  ),
};
