import { createInterface, type CompleterResult } from 'node:readline';
import { Duplex } from 'node:stream';
import { shareOutbox } from './outbox';

export interface LineEditorOptions {
  /** Used only to redraw a line. The caller writes the prompt itself, after each reply. */
  readonly prompt: string;
  readonly complete: (line: string) => CompleterResult;
  /** Called at Ctrl-C, and at Ctrl-D on an empty line: a raw terminal sends no signal. */
  readonly leave: () => void;
}

/** Puts editing, history and completion on a terminal, and gives a stream of finished lines. */
export function editLines(terminal: Duplex, options: LineEditorOptions): Duplex {
  const { prompt, complete, leave } = options;
  const editor = createInterface({
    input: terminal,
    output: terminal,
    terminal: true,
    prompt,
    completer: complete,
    historySize: 1000,
  });
  const close = (): void => editor.off('close', onLeave).close();
  const onLeave = (): void => {
    lines.write('\r\n');
    leave();
  };
  const lines = new Duplex({
    read: (): void => void terminal.resume(),
    write(chunk: Buffer, _encoding, done): void {
      // Finish at once if possible, so that a reply precedes the echo of the next pasted line.
      if (terminal.write(chunk)) done();
      else terminal.once('drain', done);
    },
    final(done): void {
      close();
      terminal.end(done);
    },
    destroy(error, done): void {
      close();
      terminal.destroy();
      done(error);
    },
  });
  shareOutbox(lines, terminal);
  editor.on('line', (line) => lines.push(`${line}\n`) || terminal.pause());
  editor.on('close', onLeave).on('error', () => lines.destroy());
  // After Ctrl-Z and `fg`, readline leaves its input paused.
  editor.on('SIGCONT', () => editor.resume());
  terminal.on('close', () => lines.destroy());
  return lines;
}
