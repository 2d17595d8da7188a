import type { RouteLocationNormalized } from 'vue-router'

/** Where this tab last tried to go. A refused navigation leaves the address as it was, and the error page must lead back. */
export const destination: { route?: RouteLocationNormalized } = {}
