import { test } from "node:test";
import { standalone } from "./fixture";

const METHODS = ["snake", "kebab", "constant", "pascal", "camel"].map((name) => `#("{}", v.to_${name}_case())`);

for (const [cell, words] of [
  ["I2C1_SDA", "i2c1 sda"],
  ["I2S2-WS", "i2s2 ws"],
  ["3V3", "3v3"],
  ["4K TV", "4k tv"],
  ["B2B", "b2b"],
  ["Ж2Б", "ж2б"],
  ["i2c1_sda", "i2c1 sda"],
  ["I2CBus", "i2c bus"],
  ["SHA256Sum", "sha256 sum"],
  ["3Com", "3 com"],
  ["base64URL", "base64 url"],
  ["Vec3D", "vec3 d"],
  ["XMLHttpRequest", "xml http request"],
  ["q\u0307B m²", "q\u0307 b m²"],
]) {
  test(`the words of ${cell} keep their digits in each letter case`, () => {
    const list = words.split(" ");
    const capitalized = list.map((word) => word[0].toUpperCase() + word.slice(1));
    const snake = list.join("_");
    const all = [
      snake,
      list.join("-"),
      snake.toUpperCase(),
      capitalized.join(""),
      capitalized.with(0, list[0]).join(""),
    ];
    standalone(`#rows { ${METHODS.join(" ")} }`, all.map((text) => `"${text}"`).join(" "), `v,w\n${cell},1\n`);
  });
}
