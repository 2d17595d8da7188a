import { emptyAppConfig } from '../config'

export default defineNuxtConfig({ ...emptyAppConfig(), extends: ['../host', '../../..'], gatehouse: { isolate: true } })
