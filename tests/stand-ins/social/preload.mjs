// Loaded into a test's server with `--import`. The product has no setting that moves Google or GitHub.
import process from 'node:process'
import { toStandIn } from './endpoints.mjs'

const realFetch = globalThis.fetch
globalThis.fetch = async (target, options) => realFetch(toStandIn(target, process.env.SOCIAL_STAND_IN_URL), options)
