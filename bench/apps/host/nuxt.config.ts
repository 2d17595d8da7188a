import { emptyAppConfig } from '../config'

export default defineNuxtConfig(emptyAppConfig())
