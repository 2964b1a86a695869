module.exports = require('./dist/hosts/eslint/eslintrc')
