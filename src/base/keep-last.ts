/** `make` of a number, such as a step or a time, which is remembered as long as that number stays the same. */
export function keepLast<T>(make: (key: number) => T): (key: number) => T {
  let known: { key: number; made: T } | undefined;
  return (key) => {
    if (known?.key !== key) known = { key, made: make(key) };
    return known.made;
  };
}
