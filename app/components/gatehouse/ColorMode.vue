<template>
  <UColorModeButton />
</template>
