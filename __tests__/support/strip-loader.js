const { stripSyntax } = require('./bundlers')

/** Stands where a webpack project has its loader for TypeScript and JSX. */
module.exports = function stripLoader(code) {
  return stripSyntax(code, this.resourcePath).code
}
