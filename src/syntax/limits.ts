export const MOST_TEMPLATE_BYTES = 1024 * 1024
export const MOST_NESTING = 64
export const MOST_MODULES = 20_000

export const TOO_MANY_MODULES = `a template may declare at most ${MOST_MODULES / 1000},000 modules`
