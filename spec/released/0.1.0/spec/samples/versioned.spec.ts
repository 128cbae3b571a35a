import { addGlobal, startMachine, System } from 'typeqom';
import { FirstRelay, Mailbox, Relay } from '../../samples/versioned';

it('gives each version of the board its own mailbox', () => {
  expect(startMachine(FirstRelay).mailbox).toMatchObject({ depth: 4, hasDoorbell: false });
  expect(startMachine(Relay).mailbox).toMatchObject({ depth: 16, hasDoorbell: true });
});

it("lets a global override the old version's default", () => {
  const system = new System();
  addGlobal(system, Mailbox, 'depth', '8');
  const { mailbox } = startMachine(FirstRelay, {}, { system });
  expect(mailbox).toMatchObject({ depth: 8, hasDoorbell: false });
});
