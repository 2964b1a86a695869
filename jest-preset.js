const jestHost = require.resolve('./dist/hosts/jest')

module.exports = { transform: { '\\.[cm]?[jt]sx?$': jestHost }, dependencyExtractor: jestHost }
