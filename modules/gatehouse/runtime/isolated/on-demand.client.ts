import type { NuxtApp } from 'nuxt/app'
import { startOnDemand } from './on-demand'
import { defineNuxtPlugin } from '#imports'

export default defineNuxtPlugin({ name: 'gatehouse:session', setup: app => startOnDemand(app as NuxtApp) })
