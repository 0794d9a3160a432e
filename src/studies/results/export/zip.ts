import { Zip, ZipDeflate } from 'fflate';

export interface ZippedFile {
  name: string;
  pieces: AsyncIterable<string> | Iterable<string>;
}

// fflate writes no Zip64, so the sizes and offsets of a larger file would silently be wrong.
const MAX_BYTES = 2 ** 32 - 1;

/** Gives what each piece has added to the zip, which may be nothing. It asks for a file when the one before has ended. */
export async function* toZip(files: AsyncIterable<ZippedFile>): AsyncGenerator<Buffer> {
  const ready: Uint8Array[] = [];
  let zipBytes = 0;
  const zip = new Zip((error, bytes) => {
    if (error) throw error;
    ready.push(bytes);
    zipBytes += bytes.length;
  });
  for await (const { name, pieces } of files) {
    const file = new ZipDeflate(name, { level: 3 });
    zip.add(file);
    for await (const piece of pieces) {
      if (piece !== '') file.push(Buffer.from(piece));
      if (Math.max(file.size, zipBytes) > MAX_BYTES)
        throw new Error(`${name} is too large for a zip. Export the tables one by one.`);
      yield Buffer.concat(ready.splice(0));
    }
    file.push(new Uint8Array(), true);
  }
  zip.end();
  yield Buffer.concat(ready);
}
