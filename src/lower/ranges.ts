import { type DiagnosticCode, error, type Report } from '../diagnostics/diagnostic'
import { quote } from '../diagnostics/wording'
import { MOST_MODULES, TOO_MANY_MODULES } from '../syntax/limits'
import type { Selector } from '../syntax/tree'

const MOST_DIGITS = 30

/** The names in `day01..=day25`. */
export function namesInRange(range: Extract<Selector, { kind: 'range' }>, report: Report): string[] {
  const refuse = (message: string, help: string, code: DiagnosticCode = 'invalid-declaration'): [] => {
    report(error(code, message, range.span, { help }))
    return []
  }
  const [prefix, firstDigits] = splitNumber(range.first.text)
  const [lastPrefix, lastDigits] = splitNumber(range.last.text)
  if (!firstDigits || !lastDigits)
    return refuse('both ends of a range must end in a number', 'write it as in `day01..=day25`')
  if (prefix !== lastPrefix) {
    if (lastDigits.length === MOST_DIGITS) return refuse(TOO_MANY_MODULES, 'give it a lower end', 'limit')
    return refuse(
      'the ends of a range may differ only in their numbers',
      `did you mean ${quote(prefix + lastDigits)} as the end?`,
    )
  }
  const first = BigInt(firstDigits)
  const last = BigInt(lastDigits)
  if (last < first) return refuse('this range runs backwards', 'put the lower number first')
  const count = last - first + (range.inclusive ? 1n : 0n)
  if (count === 0n) return refuse('this range is empty', '`..` leaves its end out; `..=` includes it')
  if (count > MOST_MODULES) return refuse(TOO_MANY_MODULES, `this range alone has ${count}`, 'limit')
  const nameAt = (offset: number): string =>
    prefix + String(first + BigInt(offset)).padStart(firstDigits.length, '0')
  return Array.from({ length: Number(count) }, (_, offset) => nameAt(offset))
}

function splitNumber(word: string): [prefix: string, digits: string] {
  const digits = /\d*$/.exec(word.slice(-MOST_DIGITS))?.[0] ?? ''
  return [word.slice(0, word.length - digits.length), digits]
}
