// The types of the imports that the Vite plugin serves.
declare module "*.frag" {
  const code: string;
  export default code;
}
declare module "*.vert" {
  const code: string;
  export default code;
}
declare module "*.fs" {
  const code: string;
  export default code;
}
declare module "*.vs" {
  const code: string;
  export default code;
}
declare module "*.frag.glsl" {
  const code: string;
  export default code;
}
declare module "*.vert.glsl" {
  const code: string;
  export default code;
}
declare module "*.fs.glsl" {
  const code: string;
  export default code;
}
declare module "*.vs.glsl" {
  const code: string;
  export default code;
}
