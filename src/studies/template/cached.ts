interface Store<K, V> {
  has(key: K): boolean;
  get(key: K): V | undefined;
  set(key: K, value: V): unknown;
}

/** The value at `key`, which `make` gives the first time. */
export function cached<K, V>(store: Store<K, V>, key: K, make: () => NoInfer<V>): V {
  if (!store.has(key)) store.set(key, make());
  return store.get(key) as V;
}
