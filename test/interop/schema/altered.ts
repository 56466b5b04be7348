const ODD_VALUES = [null, true, false, 0, -1, 1.5, 1e15, "", "a b", [], {}, [1], ["a", "a"]];

/** Every member and element within `value`, as its holder and its key. */
function placesIn(value, places = []) {
  for (const key of typeof value === "object" && value !== null ? Object.keys(value) : []) {
    places.push([value, key]);
    placesIn(value[key], places);
  }
  return places;
}

/** Gives one of `samples` with one part removed, replaced or added, from the words of the schema and the samples. */
export function alterer(random, schema, samples) {
  const under = (keyword) => placesIn(schema).flatMap(([holder, key]) => (keyword.test(key) ? [holder[key]] : []));
  const keys = ["x-y", ...under(/^properties$/).flatMap((properties) => Object.keys(properties ?? {}))];
  const listed = [...ODD_VALUES, ...under(/^(enum|const|default|examples)$/).flat()];
  const seen = [null, ...placesIn(samples).map(([holder, key]) => holder[key])];
  const other = () => structuredClone(random.pick(random.pick([listed, seen])));
  return () => {
    const top = [structuredClone(random.pick(samples))];
    const [holder, key] = random.pick(placesIn(top));
    const roll = random.next();
    if (roll < 0.4 || holder === top) holder[key] = other();
    else if (Array.isArray(holder)) holder.splice(Number(key), roll < 0.7 ? 1 : 0, ...(roll < 0.7 ? [] : [other()]));
    else if (roll < 0.7) delete holder[key];
    else holder[random.pick(keys)] = other();
    return JSON.stringify(top[0]);
  };
}
