import bandlimit from "bandlimit/vite";

export default { plugins: [bandlimit()] };
