module.exports = {
  ...require('./project'),
  ...require('./fixtures'),
  ...require('./compile'),
  ...require('./run'),
  ...require('./errors'),
}
