<template>
  <main>
    <h1>Pricing</h1>
    <nav>
      <NuxtLink to="/">Home</NuxtLink>
      <NuxtLink to="/pricing">Pricing</NuxtLink>
    </nav>
    <ul>
      <li v-for="seats in 10" :key="seats">{{ seats }} seats cost {{ seats * 8 }} euros a month.</li>
    </ul>
  </main>
</template>
