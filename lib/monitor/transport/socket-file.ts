import { once } from 'node:events';
import { lstatSync, renameSync, rmSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import type { Server } from 'node:net';
import { dirname, join, resolve } from 'node:path';

export const codeOf = (error: unknown): string => (error as NodeJS.ErrnoException).code ?? '';

/**
 * Listens on a Unix socket, in place of one that a killed process left behind. Returns a function
 * that stops, and removes the file if it is still this server's.
 */
export async function listenOnFile(server: Server, path: string): Promise<() => void> {
  try {
    await once(server.listen({ path }), 'listening');
  } catch (error) {
    if (codeOf(error) !== 'EADDRINUSE' || !(await isAbandoned(path))) throw error;
    rmSync(path, { force: true });
    await once(server.listen({ path }), 'listening');
  }
  const absolute = resolve(path);
  const own = identityOf(path);
  const flag = await raiseFlag(own);
  return () => {
    flag?.close();
    // Node removes whatever has the name by now, so another's file steps aside for that moment.
    const aside = identityOf(path) === own ? undefined : moveAside(path);
    server.close();
    if (aside !== undefined) renameSync(aside, path);
    // The working directory may have changed.
    if (own !== undefined && identityOf(absolute) === own) attempt(() => rmSync(absolute));
  };
}

/** No file but a dead socket is ours to remove. */
async function isAbandoned(path: string): Promise<boolean> {
  if (!lstatSync(path).isSocket()) return false;
  // To connect is the last resort, since a live server takes that for a client.
  if (await answers(flagName(identityOf(path)))) return false;
  return (await answers(path)) === false;
}

/** Whether something listens there, or undefined if there is no telling. */
async function answers(path: string | undefined): Promise<boolean | undefined> {
  if (path === undefined) return undefined;
  const socket = connect({ path });
  try {
    await once(socket, 'connect');
    return true;
  } catch (error) {
    return codeOf(error) === 'ECONNREFUSED' ? false : undefined;
  } finally {
    socket.destroy();
  }
}

/** Shows that a socket file has a live owner. Linux drops an abstract name with its process. */
async function raiseFlag(identity: string | undefined): Promise<Server | undefined> {
  const path = flagName(identity);
  if (path === undefined) return undefined;
  const flag = createServer((socket) => socket.destroy()).unref();
  await new Promise((done) => flag.on('error', done).listen({ path }, () => done(undefined)));
  return flag;
}

function flagName(identity: string | undefined): string | undefined {
  return process.platform === 'linux' && identity ? `\0typeqom:${identity}` : undefined;
}

function identityOf(path: string): string | undefined {
  const stats = attempt(() => lstatSync(path, { bigint: true }));
  return stats?.isSocket() ? `${stats.dev}:${stats.ino}` : undefined;
}

function moveAside(path: string): string | undefined {
  const aside = join(dirname(path), `.typeqom-${process.pid}-${process.hrtime.bigint()}`);
  return attempt(() => {
    renameSync(path, aside);
    return aside;
  });
}

/** For a file that may be gone or out of reach, and is then nobody's to remove. */
function attempt<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
