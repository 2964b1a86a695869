// What a file may hold where another character was meant, and an editor does not show.

const NAMES_OF_UNSEEN = new Map([
  ['\u00ad', 'soft hyphen'],
  ['\u200b', 'zero-width space'],
  ['\u200c', 'zero-width non-joiner'],
  ['\u200d', 'zero-width joiner'],
  ['\u200e', 'left-to-right mark'],
  ['\u200f', 'right-to-left mark'],
  ['\u2060', 'word joiner'],
  ['\ufeff', 'byte-order mark'],
])

const codeOf = (character: string): string =>
  `U+${(character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}`

/** The cause of a fault at this text, where that is one of its characters. */
export function explainCharacters(text: string): string | undefined {
  if (text.includes('\ufffd'))
    return 'this is not UTF-8 text, as in a file saved as Windows-1252: save it as UTF-8'
  const [unseen] = /\p{Default_Ignorable_Code_Point}|\p{Cf}|(?!\s)\p{Cc}/u.exec(text) ?? []
  const name = unseen && NAMES_OF_UNSEEN.get(unseen)
  if (unseen) return `it holds ${codeOf(unseen)}${name ? ` (${name})` : ''}, which cannot be seen: delete it`
  // Between two letters, it is an apostrophe.
  if (/(?<!\p{L})[‘-‟«»]|[‘-‟«»](?!\p{L})/u.test(text))
    return 'curly quotes make no string: write straight ones, as in "name"'
  const plain = text.replace(/^[\u2010-\u2015\u2212]$/, '-').normalize('NFKC')
  const isLookalike = text.length === 1 && plain !== text && /^[!-/:-@[-`{-~]+$/.test(plain)
  return isLookalike ? `this is ${codeOf(text)}, which only looks like \`${plain}\`` : undefined
}
