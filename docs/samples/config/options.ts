import { defineNuxtConfig } from 'nuxt/config'

export const withPages = defineNuxtConfig({
  // #region pages
  extends: ['nuxt-gatehouse'],
  gatehouse: {
    strict: true,
    isolate: true,
    home: '/todos',
    locale: 'de',
    pages: { prefix: '/team', layout: { shell: 'signed-in', card: 'plain' }, exclude: ['w/groups', 'w/roles'] },
  },
  // #endregion
})

export const withoutPages = defineNuxtConfig({
  extends: ['nuxt-gatehouse'],
  // #region headless
  gatehouse: { headless: true, providers: ['jwt'], stores: ['postgres'], notifiers: [] },
  // #endregion
})
