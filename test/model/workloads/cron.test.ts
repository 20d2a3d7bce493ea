import { isTimeZone, readSchedule } from "../../../lib/model/workloads/cron";

test.each([
  ["* * * * *", 1],
  ["*/7 * * * *", 7],
  ["10/20 * * * *", 20],
  ["0 9-17 * * *", 16 * 60],
  ["0 1,2 * * *", 23 * 60],
  ["@hourly", 60],
  ["@every 1h30m", 90],
  ["0 0 * * MON-FRI", 3 * 1440],
  ["0 0 31 * *", 61 * 1440],
  // With both day fields restricted, either one fires.
  ["0 0 1-31 * 0", 1440],
  ["0 0 29 feb ?", 1461 * 1440],
])("%s leaves at most %d minutes", (schedule, minutes) => {
  expect(readSchedule(schedule)).toEqual({ longestGap: minutes * 60_000 });
});

test.each([
  ["0 0 * * 7", "day of the week is 0 to 6"],
  ["0 22-2 * * *", "runs backwards"],
  ["*/0 * * * *", "step of zero"],
  ["0 0 L * *", 'not "L"'],
  ["0 0 * * 1#2", "not a value"],
  ["0 0 0 * * ?", "five fields"],
  ["CRON_TZ=UTC 0 * * * *", "belongs in timeZone"],
  ["0 0 31 4,6 *", "never fires"],
])("%s is refused", (schedule, cause) => expect(readSchedule(schedule).fault).toContain(cause));

test("time zones are IANA names, in their own letter case", () => {
  const good = ["Etc/UTC", "UTC", "Asia/Shanghai", "Asia/Kolkata", "America/Argentina/Buenos_Aires", "Etc/GMT+8"];
  expect(good.filter((zone) => !isTimeZone(zone))).toEqual([]);
  expect(["", "Local", "PST", "asia/shanghai", "Asia/SHANGHAI", "+08:00", "Asia/Beijing"].filter(isTimeZone)).toEqual(
    [],
  );
});
