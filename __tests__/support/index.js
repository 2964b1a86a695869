module.exports = {
  ...require('./project'),
  ...require('./compile'),
  ...require('./run'),
  ...require('./errors'),
}
