/** Plain data with typed arrays in it, as one block of bytes: the length of a JSON header, the header, the arrays. */

const ARRAYS = { Float64Array, Float32Array, Int32Array, Uint8Array };
type ArrayName = keyof typeof ARRAYS;

/** Every array starts at a multiple of 8 bytes, so that it is read in place. */
const aligned = (bytes: number): number => 8 * Math.ceil(bytes / 8);

export function serialise(value: unknown): Uint8Array {
  const blocks: [start: number, bytes: Uint8Array][] = [];
  let size = 0;
  const json = JSON.stringify(value, (_, item: unknown) => {
    if (!ArrayBuffer.isView(item)) return item;
    const start = size;
    blocks.push([start, new Uint8Array(item.buffer, item.byteOffset, item.byteLength)]);
    size += aligned(item.byteLength);
    return { typedArray: item.constructor.name, start, length: (item as Uint8Array).length };
  });
  const header = new TextEncoder().encode(json);
  const body = aligned(4 + header.length);
  const message = new Uint8Array(body + size);
  new DataView(message.buffer).setUint32(0, header.length, true);
  message.set(header, 4);
  for (const [start, bytes] of blocks) message.set(bytes, body + start);
  return message;
}

/** The value that `serialise` was given. Its arrays are views of `message`. */
export function deserialise<T>(message: ArrayBuffer): T {
  const length = new DataView(message).getUint32(0, true);
  const body = aligned(4 + length);
  return JSON.parse(new TextDecoder().decode(new Uint8Array(message, 4, length)), (_, item) =>
    item?.typedArray ? new ARRAYS[item.typedArray as ArrayName](message, body + item.start, item.length) : item,
  );
}
