import { defineNuxtConfig } from 'nuxt/config'

// `modules/gatehouse` decides what a build includes.
export default defineNuxtConfig({
  compatibilityDate: '2026-12-01',
})
