<script setup lang="ts">
const { list, canRemove, remove } = useGatehouseMembers()
</script>

<template>
  <p v-if="list.denial ?? list.error">{{ list.denial ?? list.error }}</p>
  <p v-for="member in list.items" :key="member.userId">
    {{ member.displayName }}
    <button v-if="canRemove" @click="remove(member)">Remove</button>
  </p>
  <button v-if="list.hasNext" @click="list.next">More</button>
</template>
