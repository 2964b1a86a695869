/** oxc has no guard against nesting, and overflows the native stack at some thousands of levels. */
const MOST_NESTING = 1000

const TOKEN =
  /"[^"\\\n]*(?:\\.[^"\\\n]*)*"|'[^'\\\n]*(?:\\.[^'\\\n]*)*'|\/\/.*|\/\*[^]*?\*\/|[;,](?!\s*else)|[=?:!~+\-*/%&|^<.`([{)\]}]/g

/** Only a program writes code that deep, so only long stretches with no blank line are looked at. */
export function mayNestDeeply(text: string): boolean {
  const gap = text.includes('\r') ? '\n\r\n' : '\n\n'
  for (let start = 0, end; start < text.length; start = end + 1) {
    end = text.indexOf(gap, start)
    if (end < 0) end = text.length
    if (end - start > 2 * MOST_NESTING && estimateNesting(text.slice(start, end)) > MOST_NESTING) return true
  }
  return false
}

/** Each open bracket is a level, and so is each operator or bracket since the last `,` or `;` within it. */
function estimateNesting(code: string): number {
  const outer: number[] = []
  let depth = 0
  for (const [token] of code.matchAll(TOKEN)) {
    if (token.length > 1) continue
    if (')]}'.includes(token)) depth = outer.pop() ?? 0
    else if (token === ',' || token === ';') depth = outer.at(-1) ?? 0
    else if (++depth > MOST_NESTING) break
    else if ('([{'.includes(token)) outer.push(depth)
  }
  return depth
}
