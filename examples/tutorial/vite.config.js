import eff from "unplugin-eff/vite";

export default { plugins: [eff({ dts: true })] };
