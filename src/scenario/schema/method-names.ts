// Apart from solver.ts, because the published types derive from this list and must not need zod.
export const METHOD_NAMES = ["ap-pic2", "ap-pic", "pic", "dvm", "euler", "euler-poisson"] as const;
