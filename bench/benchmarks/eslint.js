const assert = require('node:assert/strict')
const path = require('node:path')
const { adoptedOf, originalOf } = require('../projects/real')
const { TRESPASS } = require('../projects/trespass')

const ESLINT = path.join(path.dirname(require.resolve('eslint/package.json')), 'bin/eslint.js')
const CORE = `require(${JSON.stringify(require.resolve('@eslint/js'))}).configs.recommended`
const OURS = "require('moddef.macro/eslint').configs.recommended"

const adopted = () => ({ ...adoptedOf('three'), ...TRESPASS })
const original = () => originalOf('three')

const contender = (sources, configs, findings) => ({
  files: () => ({ ...sources(), 'eslint.config.js': `module.exports = [${configs}]` }),
  command: [ESLINT, '--format=json', 'src'],
  check({ stdout }) {
    const results = JSON.parse(stdout)
    const messages = results.flatMap((result) => result.messages)
    assert.ok(results.length >= 757 && !messages.some(({ fatal }) => fatal))
    assert.equal(messages.filter(({ ruleId }) => ruleId?.startsWith('moddef/')).length, findings)
  },
})

module.exports = {
  description: "whole ESLint runs on three with ESLint's recommended rules, with and without this package's",
  rounds: 9,
  contenders: {
    'adopted, with': contender(adopted, [CORE, OURS], 1),
    'adopted, without': contender(adopted, [CORE], 0),
    'original, with': contender(original, [CORE, OURS], 0),
    'original, without': contender(original, [CORE], 0),
  },
  ratios: ['adopted', 'original'].map((each) => ({
    of: `${each}, with`,
    to: `${each}, without`,
    metric: 'wall',
    atMost: 1.1,
  })),
}
