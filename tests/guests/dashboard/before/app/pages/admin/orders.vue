<template>
  <div>
    <h1 class="text-2xl">Orders</h1>
    <UTable :data="[{ order: 1, total: 20 }, { order: 2, total: 35 }]" />
  </div>
</template>
