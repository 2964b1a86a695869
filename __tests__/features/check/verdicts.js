const { CARET, createProject } = require('../../support/project')
const { runCli } = require('../../support/cli')

async function diagnosticsIn(root, args = []) {
  const { stdout, stderr } = await runCli(root, ['check', '--format', 'json', ...args])
  expect(stderr).toBe('')
  return JSON.parse(stdout).diagnostics
}

/** The place of each caret in `files`, as `file:line:column`. */
function markedPlaces(files) {
  return Object.entries(files).flatMap(([file, text]) => {
    const parts = typeof text === 'string' ? text.split(CARET) : []
    return parts.slice(1).map((_, index) => {
      const lines = parts
        .slice(0, index + 1)
        .join('')
        .split('\n')
      return `${file}:${lines.length}:${lines.at(-1).length + 1}`
    })
  })
}

/** `check` must report `verdict`, a severity and a code, at each caret, and nothing else. */
async function expectVerdicts(files, verdict = 'error private', args = []) {
  const found = await diagnosticsIn(createProject(files), args)
  const rows = found.map(
    ({ severity, code, file, line, column }) => `${severity} ${code} ${file}:${line}:${column}`,
  )
  expect(rows.sort()).toEqual(
    markedPlaces(files)
      .map((place) => `${verdict} ${place}`)
      .sort(),
  )
  return found
}

module.exports = { diagnosticsIn, expectVerdicts }
