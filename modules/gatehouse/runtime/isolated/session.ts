// One chunk, for `on-demand.ts`.
export { default as guard } from '../../../../app/middleware/00.gatehouse.global'
export { default as plugin } from '../../../../app/plugins/gatehouse.client'
