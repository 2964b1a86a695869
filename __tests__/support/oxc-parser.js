// oxc-parser is an ES module, which Node can `require` and Jest cannot. Tests of the source get it from Node.
const { runInThisContext } = require('node:vm')

const { createRequire } = runInThisContext("process.getBuiltinModule('module')")

module.exports = createRequire(__filename)('oxc-parser')
