declare const config: Record<string, unknown>

export = config
