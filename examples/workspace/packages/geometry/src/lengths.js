export function checkLength(metres) {
  if (!(metres > 0)) throw new RangeError(`A length must be positive, but is ${metres}`)
  return metres
}
