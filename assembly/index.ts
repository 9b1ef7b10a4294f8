export * from "./volume";
