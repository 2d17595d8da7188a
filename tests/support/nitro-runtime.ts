// `tests/formats/make.ts` looks for this file in each checkout that it runs, old or new.
export * from '../../testing/outside-nitro'
