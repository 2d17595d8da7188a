<script setup lang="ts">
// What the account page would offer, for someone with a `local` account whom a closed site has not let in.
import EarlierAccount from './EarlierAccount.vue'
</script>

<template>
  <div class="w-full max-w-sm space-y-6 *:bg-default">
    <EarlierAccount is-newcomer />
    <GatehouseOwnData is-newcomer />
  </div>
</template>
