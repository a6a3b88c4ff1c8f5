/** A seeded source of whole numbers below a bound. */
export function generator(seed) {
  return (below) => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return Math.floor((seed / 2 ** 32) * below);
  };
}

/** Runs in the page: complains of any garbled text or shape. */
export function reportGarbled() {
  const garbled = /NaN|undefined|\[object|Infinity/.exec(document.body.innerHTML.replace(/<script.*?<\/script>/s, ""));
  if (garbled) console.error(`On screen: ${garbled.input.slice(Math.max(0, garbled.index - 150), garbled.index + 50)}`);
}
