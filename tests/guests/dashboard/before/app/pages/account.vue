<template>
  <h1>Bank account</h1>
</template>
