<template>
  <h1 class="p-4 text-2xl">Orders</h1>
</template>
