<template>
  <Pricing />
</template>
