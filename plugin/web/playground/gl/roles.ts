/** What a uniform or a varying is for, told by its name as the workbench tells it. */

const PREFIX = /^(u|i|v|a|f|in|frag|vtx|vert|vertex)?/.source;
const UNIFORM_ROLES = {
  resolution: "resolution|screensize|viewportsize",
  time: "time|globaltime|channeltime",
  timeStep: "timedelta|deltatime",
  frame: "frame|frameindex",
  frameRate: "framerate",
  mouse: "mouse",
  date: "date",
  sampleRate: "samplerate",
  channelResolution: "channelresolution",
};
const VARYING_ROLES = {
  normal: "normal|worldnormal",
  tangent: "tangent|worldtangent",
  bitangent: "bitangent|binormal",
  toEye: "toeye|viewdir",
  colour: "color|colour",
};
export type Role = keyof typeof UNIFORM_ROLES;
export type VaryingRole = keyof typeof VARYING_ROLES;

/** Of "frame.time" or "iChannelTime[0]", only the member's own name counts. */
function roleAmong<Key extends string>(patterns: Record<Key, string>, name: string) {
  const bare = name.replace(/.*\.|\[.*|_/g, "").toLowerCase();
  const roles = Object.keys(patterns) as Key[];
  return roles.find((role) => new RegExp(`${PREFIX}(${patterns[role]})$`).test(bare));
}

export const roleOf = (name: string) => roleAmong(UNIFORM_ROLES, name);
export const varyingRoleOf = (name: string) => roleAmong(VARYING_ROLES, name);
