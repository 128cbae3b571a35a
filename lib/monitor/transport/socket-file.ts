import { once } from 'node:events';
import { lstatSync, renameSync, rmSync } from 'node:fs';
import { connect, createServer, type Server } from 'node:net';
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
  const marker = await listenAsMarker(own);
  return () => {
    marker?.close();
    // `server.close` deletes whatever file has the path. If another process has put its own file
    // there, rename that file for the moment.
    const aside = identityOf(path) === own ? undefined : moveAside(path);
    server.close();
    if (aside !== undefined) renameSync(aside, path);
    // Node deletes by the relative path, which misses if the working directory has changed.
    if (own !== undefined && identityOf(absolute) === own) attempt(() => rmSync(absolute));
  };
}

/** Whether the file is a socket on which nothing listens. No other file may be replaced. */
async function isAbandoned(path: string): Promise<boolean> {
  if (!lstatSync(path).isSocket()) return false;
  // Try the marker first, since a live server would take our connection for a client.
  if (await isListening(markerName(identityOf(path)))) return false;
  return (await isListening(path)) === false;
}

/** Whether something listens there, or undefined if there is no telling. */
async function isListening(path: string | undefined): Promise<boolean | undefined> {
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

/**
 * Opens a second socket, the marker, which tells other processes that the file's owner is alive. It
 * has an abstract name (one with no file), which Linux removes when the process ends.
 */
async function listenAsMarker(identity: string | undefined): Promise<Server | undefined> {
  const path = markerName(identity);
  if (path === undefined) return undefined;
  const marker = createServer((socket) => socket.destroy()).unref();
  await new Promise((done) => marker.on('error', done).listen({ path }, () => done(undefined)));
  return marker;
}

function markerName(identity: string | undefined): string | undefined {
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

/** Runs a file operation, and returns undefined if it fails, as when the file has gone. */
export function attempt<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
