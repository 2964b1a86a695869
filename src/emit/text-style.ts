/** Where a formatter would break a line. */
export const WIDTH = 80

/** How a file is laid out, for new lines to match. */
export interface TextStyle {
  readonly lineEnd: string
  readonly indent: string
}

export const styleOf = (text: string): TextStyle => ({
  lineEnd: /\r?\n/.exec(text)?.[0] ?? '\n',
  indent: /^(\t| {2,4}(?![ *]))/m.exec(text)?.[1] ?? '  ',
})
