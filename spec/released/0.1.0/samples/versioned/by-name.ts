import { getProperty, loadTypes, startMachine } from 'typeqom';
import './generated/qom-types';

/** Starts a board that it never imports: the generated table loads it, and types its properties. */
export async function mailboxDepth(version: '1.0' | '2.0'): Promise<number> {
  const type = `relay-${version}-machine` as const;
  await loadTypes(type);
  const mailbox = getProperty(startMachine(type), 'mailbox');
  return getProperty(mailbox, 'depth');
}
