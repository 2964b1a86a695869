const fs = require('node:fs')
const path = require('node:path')
const { installed } = require('../../bench/harness/packages')
const { behaviourOf, copyOf, node, observe, thereAndBack, typeErrorsOf } = require('./support')

const VITEST = installed('vitest', '4')
const root = copyOf(installed('zod', '4.6.7'), 'src/**')
const write = (name, text) => fs.writeFileSync(path.join(root, name), text)
const compilerOptions = {
  strict: true,
  target: 'es2022',
  module: 'nodenext',
  customConditions: ['@zod/source'],
  skipLibCheck: true,
  types: [],
}
write('tsconfig.json', JSON.stringify({ compilerOptions, include: ['src'] }))
write(
  'vitest.config.mjs',
  `import plugin from 'moddef.macro/vite'
const resolve = { conditions: ['@zod/source'] }
export default { plugins: [plugin()], resolve, ssr: { resolve } }`,
)
fs.symlinkSync(VITEST, path.join(root, 'node_modules/vitest'))

function testResults() {
  node(root, [
    path.join(VITEST, 'vitest.mjs'),
    'run',
    '--reporter=json',
    '--outputFile=node_modules/results.json',
  ])
  const report = JSON.parse(fs.readFileSync(path.join(root, 'node_modules/results.json')))
  fs.rmSync(path.join(root, 'node_modules/results.json'))
  const unloaded = report.testResults.filter(({ assertionResults }) => assertionResults.length === 0)
  process.stdout.write(
    `zod: ${report.numPassedTests} pass, ${report.numFailedTests} fail, ${unloaded.length} files do not load\n`,
  )
  return report.testResults
    .flatMap(({ name, assertionResults }) =>
      assertionResults.map(({ status, fullName }) => `${status} ${name} ${fullName}`),
    )
    .sort()
}

const look = () => ({
  behaviour: behaviourOf(observe(root, ['src/index.ts', 'src/mini/index.ts', 'src/v3/index.ts'])),
  results: testResults(),
  typeErrors: typeErrorsOf(root),
})

thereAndBack(root, look, (now, before) => {
  expect(before.results.filter((result) => result.startsWith('passed')).length).toBeGreaterThan(2600)
  expect(now).toEqual(before)
})
