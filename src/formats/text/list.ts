/** A file may leave a field nearly empty, so only this limit keeps memory in proportion to its size. */
export const MAX_FIELDS = 1000;

type ListArray = Float64Array | Int32Array;

/** A typed array that grows as a file is read, so that memory follows what the file holds and not what it claims. */
export class List<T extends ListArray> {
  length = 0;
  /** The values, followed by spare room. */
  data: T;

  constructor(private readonly Type: new (length: number) => T) {
    this.data = new Type(16);
  }

  push(value: number): void {
    if (this.length === this.data.length) this.reserve(this.length);
    this.data[this.length++] = value;
  }

  /** Makes room for `count` more at once, which saves copies. The file must be known to be long enough for them. */
  reserve(count: number): this {
    if (this.length + count <= this.data.length) return this;
    const larger = new this.Type(this.length + Math.max(count, this.length));
    larger.set(this.data.subarray(0, this.length));
    this.data = larger;
    return this;
  }

  toArray(): T {
    return this.length === this.data.length ? this.data : (this.data.slice(0, this.length) as T);
  }
}

export const reals = (): List<Float64Array> => new List<Float64Array>(Float64Array);
export const integers = (): List<Int32Array> => new List<Int32Array>(Int32Array);
