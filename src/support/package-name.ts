export const PACKAGE_NAME = 'moddef.macro'
