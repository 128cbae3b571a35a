const LINE_FEED = 10;

/** Returns a function that starts each new line of output with the time since the first of them. */
export function timestamper(): (chunk: Buffer) => Buffer {
  let isAtLineStart = false;
  let origin: number | undefined = undefined;
  return (chunk) => {
    const pieces: Buffer[] = [];
    let start = 0;
    while (start < chunk.length) {
      const end = chunk.indexOf(LINE_FEED, start) + 1 || chunk.length;
      if (isAtLineStart) {
        origin ??= Date.now();
        pieces.push(stampOf(Date.now() - origin));
      }
      pieces.push(chunk.subarray(start, end));
      isAtLineStart = chunk[end - 1] === LINE_FEED;
      start = end;
    }
    return Buffer.concat(pieces);
  };
}

function stampOf(ms: number): Buffer {
  const hours = String(Math.floor(ms / 3_600_000)).padStart(2, '0');
  return Buffer.from(`[${hours}${new Date(ms).toISOString().slice(13, -1)}] `);
}
