const { stopAll } = require('./commands')

// Long enough for the largest install on an empty npm cache.
jest.setTimeout(8 * 60_000)

// Ends servers, and any command that a timed-out test left running.
afterAll(stopAll)
