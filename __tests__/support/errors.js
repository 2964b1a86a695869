const path = require('node:path')
const { stripVTControlCharacters } = require('node:util')
const { compile } = require('./compile')
const { CARET } = require('./project')

const CODE_FRAME_SOURCE_LINE = /^\s*>?\s*\d+ \|.*$/gm

/** `file:line:column` of every caret in `files`. */
function markedPositions(files) {
  return Object.entries(files).flatMap(([name, content]) => {
    const pieces = typeof content === 'string' ? content.replace(/^\ufeff/, '').split(CARET) : []
    return pieces.slice(1).map((_, index) => {
      const before = pieces.slice(0, index + 1).join('')
      const lines = before.split(/\r\n|\r|\n/)
      return `${path.basename(name)}:${lines.length}:${lines.at(-1).length + 1}`
    })
  })
}

function errorFrom(action) {
  try {
    action()
  } catch (error) {
    return error
  }
  throw new Error('expected an error, but there was none')
}

/** Asserts that a report points at each caret of `files`, and that its prose has each string or pattern. */
function expectReport(report, files, mentions) {
  const text = stripVTControlCharacters(report)
  for (const position of markedPositions(files)) {
    expect(text).toMatch(new RegExp(`${position.replace(/[^\w:]/g, '\\$&')}(?!\\d)`))
  }
  // A code frame repeats the input and a temporary folder's name is random, so neither may satisfy a mention.
  const prose = text.replace(CODE_FRAME_SOURCE_LINE, '').replace(/moddef-test-\w+/g, '')
  for (const mention of mentions) expect(prose).toMatch(mention)
  return text
}

/** Asserts that compiling the first of `files` gives such a report as a `MacroError`. Returns the message. */
function expectError(files, mentions = [], settings = {}) {
  const error = errorFrom(() => compile(files, settings))
  if (error.name !== 'MacroError') throw error
  return expectReport(error.message, files, mentions)
}

module.exports = { errorFrom, expectError, expectReport, markedPositions }
