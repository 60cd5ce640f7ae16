/** What a uniform or a varying is for, told by its name as the workbench tells it. */

const PREFIX = /^(u|i|v|a|f|in|frag|vtx|vert|vertex)?/.source;
const ROLES = {
  resolution: "resolution|screensize|viewportsize",
  time: "time|globaltime|channeltime",
  timeStep: "timedelta|deltatime",
  frame: "frame|frameindex",
  frameRate: "framerate",
  mouse: "mouse",
  channelResolution: "channelresolution",
  normal: "normal|worldnormal",
  tangent: "tangent|worldtangent",
  bitangent: "bitangent|binormal",
  toEye: "toeye|viewdir",
  colour: "color|colour",
};
export type Role = keyof typeof ROLES;

/** Of "frame.time" or "iChannelTime[0]", only the member's own name counts. */
export function roleOf(name: string): Role | undefined {
  const bare = name.replace(/.*\.|\[.*|_/g, "").toLowerCase();
  const roles = Object.keys(ROLES) as Role[];
  return roles.find((role) => new RegExp(`${PREFIX}(${ROLES[role]})$`).test(bare));
}
