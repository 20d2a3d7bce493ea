import { parseDuration, parseSize } from "../../../lib";
import { toBytes, toMillis } from "../../../lib/model/options/units";

test.each([
  ["60 s", 60_000],
  ["60S", 60_000],
  ["30min", 1_800_000],
  ["5m", 300_000],
  ["1.5h", 5_400_000],
  ["1h30m", 5_400_000],
  [" 2 days ", 172_800_000],
  ["250 ms", 250],
])("the duration %j is %d ms", (text, millis) => expect(toMillis(text)).toBe(millis));

test.each(["", "60", "-1 s", "1 fortnight", "s", "1 s later", "1e3 s", "1 constructor", "99999999999999999 d"])(
  "%j is no duration",
  (text) => expect(() => parseDuration(text)).toThrow(`${JSON.stringify(text)} is not a duration with a unit`),
);

test.each([
  ["4 GiB", 2 ** 32],
  ["4Gi", 2 ** 32],
  ["4g", 2 ** 32],
  ["4 gb", 2 ** 32],
  ["4096m", 2 ** 32],
  ["1.5G", 1.5 * 2 ** 30],
  ["2 mebibytes", 2 ** 21],
  ["10 bytes", 10],
])("the size %j is %d bytes", (text, bytes) => expect(toBytes(text)).toBe(bytes));

test.each(["", "4096", "4 GiBs", "-1g", "four gigs"])("%j is no size", (text) => {
  expect(() => parseSize(text)).toThrow("is not a size with a unit");
});

test("the parsers give strings that the arguments take", () => {
  expect([parseDuration("1h30m"), parseDuration("1.5s"), parseSize("1.5Gi"), parseSize("2048m")]).toEqual([
    "90 min",
    "1500 ms",
    "1536 MiB",
    "2 GiB",
  ]);
});
